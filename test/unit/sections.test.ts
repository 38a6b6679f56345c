import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DIRECTIONS, axisOf, gridOfStack, seenFrom } from '../../core/building/layout.ts';
import { inOrder, slicesOf } from '../../core/building/numbering.ts';
import { readLabelTable } from '../../core/formats/tables/read.ts';
import { transformPoint } from '../../core/geometry/affine.ts';
import { earbar, earbarJson, startServer } from '../support/cli.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { scratch } from '../support/scratch.ts';
import { colourOf, voxelsOf, writeColours, writePicture } from '../support/sections.ts';

const SAGITTAL = '--right posterior --top superior --towards left --pixel 0.5 --spacing 2'.split(
  ' ',
);

/** Sections of 4 by 3 pixels, each with its number as the label of its top left corner. */
function folderOf(numbers: number[]) {
  const folder = scratch();
  const [sections, out] = [join(folder, 'sections'), join(folder, 'stack.nii.gz')];
  mkdirSync(sections);
  for (const n of numbers) {
    writePicture(join(sections, `s${n}.png`), [4, 3], (column, row) => (column + row ? 0 : n));
  }
  const colours = writeColours(join(folder, 'colours.txt'), numbers);
  const command = ['labels', 'stack', sections, '--colours', colours, ...SAGITTAL, '-o', out];
  return { sections, colours, out, command };
}

describe('the layout', () => {
  test("each of the 48 takes a picture's edges and the next section where they were said to be", () => {
    const unit = (name: string) =>
      ['left right', 'posterior anterior', 'inferior superior'].map(
        (pair) => [0, -1, 1][pair.split(' ').indexOf(name) + 1],
      );
    let count = 0;
    for (const right of DIRECTIONS) {
      for (const top of DIRECTIONS) {
        for (const towards of DIRECTIONS) {
          const layout = { right, top, towards, pixel: 1, spacing: 1, first: 0 };
          if (new Set([right, top, towards].map(axisOf)).size < 3) {
            expect(() => gridOfStack(layout, [3, 3, 2])).toThrow('right angles');
            continue;
          }
          const { affine } = gridOfStack(layout, [3, 3, 2]);
          const at = (i, j, k) => transformPoint(affine, [i, j, k]).map((mm) => mm + 0);
          expect([at(2, 1, 0), at(1, 0, 0), at(1, 1, 1)]).toEqual([right, top, towards].map(unit));
          count++;
        }
      }
    }
    expect(count).toBe(48);
  });

  test('says where the viewer stands', () => {
    expect(seenFrom({ right: 'posterior', top: 'superior' })).toBe("the animal's left");
    expect(seenFrom({ right: 'anterior', top: 'superior' })).toBe("the animal's right");
    expect(seenFrom({ right: 'right', top: 'superior' })).toBe('behind');
    expect(seenFrom({ right: 'left', top: 'superior' })).toBe('the front');
    expect(seenFrom({ right: 'right', top: 'anterior' })).toBe('above');
    expect(seenFrom({ right: 'left', top: 'anterior' })).toBe('below');
  });
});

describe('the numbering', () => {
  test.each([
    's1 s2 s10',
    'D99-1 D99-2 D99-10',
    'ap-10 ap-2 ap0 ap+1 ap+12',
    'x1.25 x1.5 x2',
    'fig9_a2 fig10_a1',
  ])('orders %s', (text) => {
    const sections = text.split(' ').map((name) => ({ name: `${name}.png` }));
    expect(inOrder(sections.toReversed())).toEqual(sections);
  });

  test('never passes over a missing section', () => {
    expect(slicesOf(['a10', 'a20', 'a30'], 'refuse')).toEqual([0, 1, 2]);
    expect(slicesOf(['only'], 'refuse')).toEqual([0]);
    const names = ['a10', 'a20', 'a50'];
    expect(() => slicesOf(names, 'refuse')).toThrow('uneven between a20 and a50');
    expect([slicesOf(names, 'keep'), slicesOf(names, 'close')].join(' ')).toBe('0,1,4 0,1,2');
    expect(() => slicesOf(['a0', 'a2', 'a5'], 'keep')).toThrow('renumber');
    expect(() => slicesOf(['a01', 'a1', 'a2'], 'keep')).toThrow('between a01 and a1');
  });
});

test.each([
  'id,name,R,G,B\n1,a,255,0,51\n2,b,0,1,0',
  'Blue;Green;Red;Index;Name\n0,2;0;1;1;a\n0;0,004;0;2;b',
  'color\tid\tname\n#FF0033\t1\ta\n000100\t2\tb',
])('a CSV gives colours: %j', (text) => {
  const entries = readLabelTable(new TextEncoder().encode(text));
  expect(entries.map(({ colour }) => colour)).toEqual(['#ff0033', '#000100']);
});

describe('labels stack', () => {
  test.skipIf(!hasOracle)('puts each pixel where nibabel then finds it', () => {
    const { command, out } = folderOf([9, 10, 12]);
    const options = ['--first=-3', '--zero-column', '3', '--zero-row', '2', '--gaps', 'keep'];
    expect(earbar(...command, ...options).stdout).toContain(
      's12.png lies at x = -9 mm, in the left hemisphere.',
    );
    const found = python(
      `image = nib.load(args)
ids = np.asarray(image.dataobj)
result = [[nib.affines.apply_affine(a, np.argwhere(ids == n)[0]) for n in (9, 10, 12)] for a in (image.get_sform(), image.get_qform().round(5) + 0)]`,
      out,
    );
    const expected = [-3, -5, -9].map((x) => [x, 1.5, 1]);
    expect(found).toEqual([expected, expected]);
  });

  test.skipIf(!hasOracle)('reads palettes, transparency and shifted colours', async () => {
    const { command, sections, out } = folderOf([1, 2, 3]);
    python(
      `from PIL import Image
path = lambda n: f"{args['sections']}/s{n}.png"
Image.open(path(1)).convert('RGB').quantize(2).save(path(1), bits=1)
clear = Image.new('RGBA', (4, 3), (*args['two'], 0))
clear.putpixel((0, 0), (*args['two'], 255))
clear.save(path(2))
shifted = Image.open(path(3))
shifted.putpixel((0, 0), tuple(c + 2 for c in args['three']))
shifted.save(path(3))`,
      { sections, two: colourOf(2), three: colourOf(3) },
    );
    expect(earbarJson(...command).unknownColours).toEqual([{ colour: '#25d505', pixels: 1 }]);
    earbarJson(...command, '--tolerance', '2');
    expect([...(await voxelsOf(out))].join('')).toBe(
      [1, 2, 3].join('0'.repeat(11)).padEnd(36, '0'),
    );
  });

  test('names the file that is wrong', () => {
    const { command, sections, colours } = folderOf([1, 2]);
    const [second, failure] = [join(sections, 's2.png'), () => earbar(...command).stderr];
    const good = readFileSync(second);
    writeFileSync(second, good.subarray(0, 50));
    expect(failure()).toContain('s2.png: It is cut off or damaged.');
    writeFileSync(second, 'version https://git-lfs.github.com/spec/v1');
    expect(failure()).toContain('s2.png: It is a Git LFS pointer');
    writePicture(second, [5, 3], () => 2);
    expect(failure()).toContain('s2.png: It has 5×3 pixels, and s1.png has 4×3.');
    writeFileSync(second, good);
    writeFileSync(
      colours,
      [1, 2].map((id) => `${id} a${id} ${colourOf(1).join(' ')} 0`).join('\n'),
    );
    expect(failure()).toContain('stands for both a1 (1) and a2 (2)');
    writeFileSync(colours, 'id,name\n1,one');
    expect(failure()).toContain('colours.txt: It gives no colours.');
    writeColours(colours, [7]);
    expect(failure()).toContain('No pixel has a colour of the table');
  });
});

test('the server reads sections only within the folders that it serves', async () => {
  const [served, other] = [folderOf([1, 2]), folderOf([1, 2])];
  const server = await startServer(dirname(served.sections));
  onTestFinished(() => server.stop());
  const survey = (folder: string, colours: string) =>
    server.send('surveySections', { job: 'survey', folder, colours });
  expect(await survey(served.sections, served.colours)).toMatchObject({
    value: { names: ['s1.png', 's2.png'], size: [4, 3] },
  });
  const refused = { error: expect.stringContaining('outside the folders that are served') };
  expect(await survey(other.sections, served.colours)).toEqual(refused);
  expect(await survey(served.sections, other.colours)).toEqual(refused);
});
