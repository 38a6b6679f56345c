import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { describeFields, field } from '../../core/api/fields.ts';
import { newVolume } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { ORDERS, storedAs } from '../support/grids.ts';
import { scratch } from '../support/scratch.ts';
import { drawn, givenFor, TOOL_USES, use } from '../support/tools.ts';
import { readAtlas } from '../support/volumes.ts';

const grid = storedAs(ORDERS[17], [9, 8, 7], [0.5, 0.75, 1], [-2, -2.625, -3]);
const atlas = drawn(grid, ([x, y, z]) => (z > 0 ? 1 : z < -1 ? 2 : x > y ? 3 : 0));

async function written() {
  const [path, image, out] = ['in.nii', 'image.nii', 'out.nii'].map((name) =>
    join(scratch(), name),
  );
  await writeAtlas(path, atlas, false);
  await writeVolume(image, newVolume(grid, givenFor('trace', grid).images[0].data));
  return { path, image, out };
}

function flagsOf(values: object) {
  return Object.entries(values).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
    if (!value || value.length === 0) return value === 0 ? `${flag}=0` : [];
    return value === true ? flag : `${flag}=${Array.isArray(value[0]) ? value.join(';') : value}`;
  });
}

test.each(Object.keys(TOOL_USES))(
  'labels %s writes what the tool does in the app',
  async (name) => {
    const { path, image, out } = await written();
    const [values] = await fc.sample(fc.record(TOOL_USES[name]), {
      numRuns: 1,
      seed: 5,
      unbiased: true,
    });
    // The command takes an image's range from the file, so only tools that ignore the range get one.
    const given = ['paint', 'flood'].includes(name) ? {} : givenFor(name, grid);
    earbarJson(
      'labels',
      name,
      path,
      '-o',
      out,
      ...flagsOf(values),
      ...(given.images ? ['--image', image] : []),
    );
    const { ids } = (await readAtlas(out)).atlas;
    if (name === 'seeds')
      expect(ids.filter(Boolean).length).toBeGreaterThan(atlas.ids.filter(Boolean).length);
    else expect([...ids]).toEqual([...use(name, atlas, values, given).ids]);
  },
);

test('labels measure gives lengths, the angle and the structures', async () => {
  const { path } = await written();
  expect(earbarJson('labels', 'measure', path, '--points=-2,0,2; 1,0,-2; 1,0,3')).toMatchObject({
    lengthsMm: [5, 5],
    degrees: expect.closeTo((Math.atan(3 / 4) * 180) / Math.PI),
    points: [{ id: 1 }, { id: 2 }, { id: 1 }],
  });
});

test('an image that is given as labels is remarked on', async () => {
  const [{ path }, image] = [await written(), join(scratch(), 't1.nii')];
  await writeVolume(
    image,
    newVolume(
      grid,
      Int16Array.from(atlas.ids, (_, n) => 1 + ((n * 7919) % 900)),
    ),
  );
  expect(earbar('labels', 'stats', image).stderr).toContain('looks like an image');
  expect(earbar('labels', 'stats', path).stderr).toBe('');
});

test('points that miss the volume are remarked on', async () => {
  const { path, out } = await written();
  const { stderr } = earbar('labels', 'paint', path, '-o', out, '--label=1', '--points=90,0,0');
  expect(stderr).toContain('outside the label volume');
});

test('parameters that start from one schema keep their own words', () => {
  const id = z.number();
  const shape = {
    a: field(id, { label: 'A', summary: '' }),
    b: field(id, { label: 'B', summary: '' }),
  };
  expect(describeFields(z.object(shape)).map(({ label }) => label)).toEqual(['A', 'B']);
});
