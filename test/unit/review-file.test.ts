import { existsSync, statSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Grid } from '../../core/geometry/grid.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import { bytePlanes, joinPlanes, roundForDisplay } from '../../core/review-file/images.ts';
import { bytesOf, newHeader, voxelsFromBytes } from '../../core/volume.ts';
import { insertAlignment } from '../../main/project/alignments.ts';
import { Project } from '../../main/project/project.ts';
import { scrubberFor } from '../../main/review-file/scrubbing.ts';
import { knownResult } from '../support/alignments.ts';
import { earbar } from '../support/cli.ts';
import { LABEL, SOURCE } from '../support/plans.ts';
import { decodeReview, HOSTILE, reviewedProject, SPARE, TERMS } from '../support/review-files.ts';
import { scratch } from '../support/scratch.ts';
import { newSession } from '../support/sessions.ts';

const CHOICE = {
  layers: [SOURCE.scan, SOURCE.atlas],
  surfaces: [SOURCE.outer],
  plans: ['p1'],
  earlier: null,
  exact: false,
};

const statusOf = (layer: number) => ({
  ...{ kind: 'status', id: `s${layer}`, author: 'A', time: 1, revision: 1, replaces: [] },
  ...{ subject: { kind: 'structure', layer, label: 1, name: 'One' }, status: 'ready', mark: '' },
});

function keepAlignment(path: string, grid: Grid) {
  const [project, { outcome }] = [new Project(path), knownResult(SOURCE.scan, 99)];
  const space = { grid, header: newHeader(grid, 'secret scanner') };
  const rest = {
    names: { scan: 'T1', template: 'NMT' },
    fixed: space,
    moving: space,
    version: '1',
  };
  project.write((db) => {
    insertAlignment(
      db,
      { ...outcome, ...rest, title: '/secret/warp.nii', found: { in: 'secret' } },
      null,
    );
    db.exec('UPDATE alignments SET present = 1');
  });
  project.close();
}

test('a review file holds what was chosen, with exact labels, and nothing private', async () => {
  const app = newSession();
  const { path, draft, atlas, data, skull } = await reviewedProject(app.folder);
  keepAlignment(path, atlas.grid);
  await app.open([path]);
  await app.call('addRemarks', {
    project: app.state().id,
    events: [SOURCE.atlas, SPARE.labels].map(statusOf),
  });
  const out = app.at('out.html');
  await app.call('exportReview', {
    choice: { ...CHOICE, earlier: draft },
    accepted: [SOURCE.atlas],
    path: out,
    replace: false,
  });
  const { page, about, parts, text } = decodeReview(out);

  for (const word of ['secret', 'Spare', app.folder]) expect(text.includes(word), word).toBe(false);
  expect(page.includes(HOSTILE)).toBe(false);
  expect(about).toMatchObject({
    earlier: { revision: draft, title: 'Draft' },
    rounded: ['T1'],
    terms: [{ name: HOSTILE, notice: TERMS }],
  });
  const { layers, alignments } = parts.start.project;
  expect(layers[0].warnings).toEqual(['key.txt names too few.', 'See log.txt.']);
  expect(alignments).toMatchObject([{ title: 'warp.nii', quality: { score: 1 } }]);
  expect(parts['sheet:p1'].html).toContain('key.txt names too few.');
  expect(parts.remarks).toEqual([statusOf(SOURCE.atlas)]);

  const isSame = (a: ArrayBufferView, b: ArrayBufferView) =>
    !Buffer.compare(bytesOf(a), bytesOf(b));
  expect(isSame(idsFromChunks(atlas.grid, parts['earlier:2'].chunks), atlas.ids)).toBe(true);
  expect(
    isSame(idsFromChunks(atlas.grid, parts['labels:2']), atlas.ids.with(0, LABEL.putamen)),
  ).toBe(true);
  expect(isSame(parts['shape:3'].points, skull.outer.points)).toBe(true);
  const shown = voxelsFromBytes('float32', joinPlanes(parts['image:1:0']));
  expect(data.every((value, n) => Math.abs(shown[n] - value) <= 0.00025 * Math.abs(value))).toBe(
    true,
  );
  expect(parts['check:2'].report.findings).toContainEqual(
    expect.objectContaining({ kind: 'islands', atMm: atlas.grid.affine.slice(12, 15) }),
  );
});

test('the size is known first, and what would mislead or overwrite is refused', async () => {
  const app = newSession();
  const { path, data } = await reviewedProject(app.folder);
  await app.open([path]);
  const out = app.at('out.html');
  const send = (choice: object, more = {}) =>
    app.call('exportReview', {
      choice: { ...CHOICE, ...choice },
      accepted: [],
      path: out,
      replace: false,
      ...more,
    });
  await expect(send({})).rejects.toThrow(TERMS);
  await expect(send({ surfaces: [] })).rejects.toThrow('rests on Skull');
  await expect(send({ layers: [SOURCE.scan] })).rejects.toThrow(`rests on ${HOSTILE}`);
  await expect(send({ layers: [], surfaces: [], plans: [] })).rejects.toThrow('nothing to review');
  await expect(send({ layers: [77] })).rejects.toThrow('no longer in the project');
  await expect(send({}, { path, replace: true })).rejects.toThrow('End the name in .html');
  expect(existsSync(out)).toBe(false);

  const choice = { ...CHOICE, layers: [SOURCE.scan], surfaces: [], plans: [], exact: true };
  const { bytes, rounded } = await app.call('measureReview', { choice });
  await send(choice);
  expect([statSync(out).size, rounded]).toEqual([bytes, []]);
  expect(Buffer.compare(joinPlanes(decodeReview(out).parts['image:1:0']), bytesOf(data))).toBe(0);
  expect(await send(choice)).toEqual({ existing: [out] });
});

test('the command leaves out a plan whose layers are not sent, and says so', async () => {
  const folder = scratch();
  const [{ path }, out] = [await reviewedProject(folder), `${folder}/out.html`];
  const { stdout, stderr } = earbar(
    'review',
    'export',
    path,
    '-o',
    out,
    '--layer',
    'T1',
    '--no-surfaces',
    '--json',
  );
  expect(stderr).toContain('"Phantom plan" is left out');
  expect(JSON.parse(stdout)).toMatchObject({
    bytes: statSync(out).size,
    contents: [{ kind: 'layer', name: 'T1' }],
  });
});

test('rounding moves no value by more than is said, and byte planes lose nothing', async () => {
  await fc.assert(
    fc.property(fc.float32Array({ minLength: 1 }), (values) => {
      const rounded = values.slice();
      roundForDisplay(rounded);
      values.forEach((value, n) => {
        if (Number.isFinite(value))
          expect(Math.abs(rounded[n] - value)).toBeLessThanOrEqual(0.00025 * Math.abs(value));
        else expect(rounded[n]).toBe(value);
      });
      expect(joinPlanes(bytePlanes(values))).toEqual(bytesOf(values));
    }),
  );
});

test.each([
  ['/mnt/lab/Monkey K, 2020/key.txt lacks left/right ids.', 'key.txt lacks left/right ids.'],
  ['Read ~/atlas/lh.white and ../old/rh.white.', 'Read lh.white and rh.white.'],
  [String.raw`"\\server\my share\a.nii" is odd`, '"a.nii" is odd'],
  ['(scans/day 1 (good)/notes.txt)', '(notes.txt)'],
  ['/home/kim/subjects/surf/thickness', 'thickness'],
  ['CA1/CA2/CA3 at 3 mm/s, W / L.', 'CA1/CA2/CA3 at 3 mm/s, W / L.'],
])('paths are cut to their names in: %s', (text, expected) => {
  expect(scrubberFor(['/data/scans/day 1 (good)/t1.nii'])(text)).toBe(expected);
});
