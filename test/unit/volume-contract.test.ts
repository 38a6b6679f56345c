import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { volumeFromAtlas } from '../../core/formats/atlas.ts';
import { VOLUME_FORMATS, VOLUME_WRITERS } from '../../core/formats/volumes/index.ts';
import { compose, fromRows, toRows } from '../../core/geometry/affine.ts';
import type { Grid } from '../../core/geometry/grid.ts';
import {
  frameCount,
  newHeader,
  newVolume,
  sidesAreKnown,
  VOXEL_ARRAYS,
} from '../../core/volume.ts';
import type { VoxelType } from '../../core/volume.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { mayBeVolume, readSpace, readVolume, writeVolume } from '../../main/files/volumes.ts';
import { atlasOf, ORDERS, storedAs } from '../support/grids.ts';
import { hasOracle } from '../support/oracle.ts';
import { scratch } from '../support/scratch.ts';
import { asSeen, byItk, byNibabel, byTeem, hasItk, hasTeem } from '../support/volume-formats.ts';
import { madeInFormats, type Seen } from '../support/volume-formats.ts';
import { largestGap, read, readAtlas } from '../support/volumes.ts';

const GRIDS = ORDERS.map((order) => storedAs(order, [3, 4, 5], [0.5, 0.75, 1.25], [-7, 11, 2.5]));
const SOME_GRIDS = GRIDS.filter((_, n) => n % 9 === 0);
const TURN = fromRows([
  [0.36, 0.48, -0.8, 0],
  [-0.8, 0.6, 0, 0],
  [0.48, 0.64, 0.6, 0],
]);
const OBLIQUES = [0, 13, 46].map((n) => ({ ...GRIDS[n], affine: compose(TURN, GRIDS[n].affine) }));
const EXTREMES: Record<VoxelType, number[]> = {
  uint8: [0, 255],
  int8: [-128, 127],
  int16: [-32768, 32767],
  uint16: [256, 65535],
  int32: [65537, 16777217, -5],
  uint32: [16777217, 4294967295],
  float32: [-0.375, 1536.5],
  float64: [0.1, 2 ** 40 + 1],
};
const TYPES = Object.keys(EXTREMES) as VoxelType[];

function example(grid: Grid, type: VoxelType = 'int16', frames = 1) {
  const values = Array.from({ length: 60 * frames }, (_, n) => n % 127);
  return { grid, type, frames, values, affine: toRows(grid.affine) };
}

function examples(types: VoxelType[], grids: Grid[]) {
  const extreme = types.map((type) => {
    const plain = example(GRIDS[5], type);
    return { ...plain, values: plain.values.map((value, n) => EXTREMES[type][n] ?? value) };
  });
  return [
    example(GRIDS[9], 'int16', 3),
    ...[...grids, ...OBLIQUES].map((g) => example(g)),
    ...extreme,
  ];
}

function expectSame(seen: Seen[], expected: Seen[]) {
  expect(seen.map(({ values }) => values)).toEqual(expected.map(({ values }) => values));
  const gaps = seen.map(({ affine }, n) => largestGap(affine, expected[n].affine));
  expect(Math.max(...gaps)).toBeLessThan(1e-5);
}

const OLD: VoxelType[] = ['uint8', 'int16', 'int32', 'float32'];
const nibabel = [byNibabel];
const itk = hasItk ? [byItk] : [];
const teem = [...(hasTeem ? [byTeem] : []), ...itk];
/** Each ending with its types and its judges. nibabel reads three of AFNI's types. */
const READ: [string, VoxelType[], (typeof byTeem)[]][] = [
  ['nii', TYPES, []],
  ['nii.gz', TYPES, []],
  ['hdr', [...OLD, 'float64'], []],
  ['mgh', OLD, []],
  ['mgz', OLD, []],
  ['HEAD', ['uint8', 'int16', 'float32'], nibabel],
  ['nrrd', TYPES, teem],
  ['nhdr', TYPES, itk],
  ['mha', TYPES, itk],
  ['mhd', TYPES, itk],
];

test('the contract covers every format', () => {
  const endings = READ.map(([ending]) => ending.toLowerCase());
  for (const format of VOLUME_FORMATS) expect(endings).toContain(format.endings.at(-1));
});

describe.skipIf(!hasOracle).each(READ)('reading .%s', (ending, types, judges) => {
  test('gives the places and values of every axis order, obliques, types and frames', async () => {
    // A format's second container places its voxels by the same code.
    const grids = ['nii.gz', 'mgz', 'nrrd', 'mha'].includes(ending) ? SOME_GRIDS : GRIDS;
    const cases = examples(types, grids);
    const at = madeInFormats(`
for n, case in enumerate(__import__('json').loads('${JSON.stringify(cases)}')):
    shape = case['grid']['dims'] + [case['frames']] * (case['frames'] > 1)
    WRITERS['${ending}'](f'猴 {n}.${ending}', np.array(case['values'], case['type']).reshape(shape, order='F'), np.array(case['affine'], float))`);
    const paths = cases.map((_, n) => at(`猴 ${n}.${ending}`));
    const volumes = await Promise.all(paths.map(read));
    for (const seen of [volumes.map(asSeen), ...judges.map((judge) => judge(paths))])
      expectSame(seen, cases);
    expect(volumes.map(({ grid, header }) => [grid.dims, frameCount(header)])).toEqual(
      cases.map(({ grid, frames }) => [grid.dims, frames]),
    );
    expect(volumes.every(({ header }) => sidesAreKnown(header))).toBe(true);
    expect(volumes.slice(0, grids.length + 1).flatMap(({ warnings }) => warnings)).toEqual([]);
    expect((await readSpace(ANY_FILE, paths[0])).grid).toEqual(volumes[0].grid);
  });

  test('goes by the content, takes uploads, warns of a false size and names a cut', async () => {
    const at = madeInFormats(`
noise = np.random.default_rng(1).integers(0, 30000, (10, 10, 10), 'i2')
WRITERS['${ending}']('a.${ending}', noise, AFFINE)
os.mkdir('z')
os.chdir('z')
WRITERS['${ending}']('a.${ending}', RAMP, np.diag([500., 500, 500, 1]))`);
    const path = at(`a.${ending}`);
    const names = readdirSync(at('.')).filter((name) => name !== 'z');
    const uploads = names.map((name) => ({ name, bytes: readFileSync(at(name)) }));
    const whole = await read(path);
    expect(await readVolume({ roots: [], uploads }, `a.${ending}`)).toEqual(whole);
    copyFileSync(path, at('a.stl'));
    expect([await mayBeVolume(ANY_FILE, at('a.stl')), await read(at('a.stl'))]).toEqual([
      true,
      whole,
    ]);
    expect((await read(at(`z/a.${ending}`))).warnings.join()).toMatch(/2500 mm across/);

    for (const { name, bytes } of uploads.filter(({ name }) => !name.endsWith('.mat'))) {
      // A text header that is cut at a line's end may still be whole in every other way.
      const isText = names.length > 1 && /(HEAD|nhdr|mhd)$/.test(name);
      for (const share of isText ? [0.15] : [0.1, 0.5, 0.95]) {
        writeFileSync(at(name), bytes.subarray(0, share * bytes.length));
        await expect(read(path), `${name} at ${share}`).rejects.toThrow(/^\/.*: .*cut off/);
      }
      writeFileSync(at(name), bytes);
    }
  });
});

const WRITTEN: [string, VoxelType[], (typeof byTeem)[]][] = [
  ['nii.gz', TYPES, nibabel],
  ['mgz', [...OLD, 'int8', 'uint16'], nibabel],
  ['nrrd', TYPES, teem],
  ['nhdr', ['uint8'], teem],
  ['seg.nrrd', ['uint8', 'uint16', 'uint32'], teem],
];

describe.skipIf(!hasOracle).each(WRITTEN)('writing .%s', (ending, types, judges) => {
  test('is read by others as it was meant, and by Earbar again', async () => {
    const [folder, cases] = [scratch(), examples(types, SOME_GRIDS)];
    const paths = cases.map((_, n) => join(folder, `Affe ä ${n}.${ending}`));
    for (const [n, { grid, type, frames, values }] of cases.entries()) {
      const header = { ...newHeader(grid), extraDims: frames > 1 ? [frames] : [] };
      await writeVolume(paths[n], newVolume(grid, VOXEL_ARRAYS[type].from(values), header));
    }
    const again = (await Promise.all(paths.map(read))).map(asSeen);
    for (const seen of [again, ...judges.map((judge) => judge(paths))]) expectSame(seen, cases);
  });
});

describe.each(VOLUME_WRITERS.filter(({ title }) => title))(
  'three trips through .$ending',
  (writer) => {
    async function travelled(volume: Parameters<typeof writeVolume>[1]) {
      const path = join(scratch(), `a.${writer.ending}`);
      const warnings = await writeVolume(path, volume);
      for (let trip = 1; trip < 3; trip++) await writeVolume(path, await read(path));
      return { path, warnings };
    }

    test('keep ids, names, colours, the hierarchy and all levels', async () => {
      const ids = [255, 256, 65537, 16777217, 0];
      const atlas = atlasOf(
        OBLIQUES[1],
        Array.from({ length: 60 }, (_, n) => ids[n % 5]),
        [
          { id: 7, name: 'Großhirn: a=b\\n\n尾状核', colour: '#01fe80' },
          ...[255, 256, 65537].map((id) => ({ id, parent: 7, level: 2, abbreviation: `n${id}` })),
          { id: 9, name: 'Not drawn yet' },
        ],
      );
      atlas.header.space = 'NMT2';
      for (const allLevels of [false, true]) {
        const { atlas: back } = await readAtlas(
          (await travelled(volumeFromAtlas(atlas, allLevels))).path,
        );
        expect([[...back.ids], back.table, back.header.space]).toEqual([
          [...atlas.ids],
          atlas.table,
          'NMT2',
        ]);
        expect([back.storedLevels, frameCount(back.header)]).toEqual([
          undefined,
          allLevels ? 2 : 1,
        ]);
        expect(largestGap(back.grid.affine, atlas.grid.affine)).toBeLessThan(1e-5);
      }
    });

    test('apply a slope once, keep the place, and never make unknown sides look known', async () => {
      const { grid, values } = example(GRIDS[21], 'int16', 2);
      const unknown = { sformCode: 0, qformCode: 0, qform: null, timeStep: 1.5, timeUnitCode: 8 };
      const header = { ...newHeader(grid), ...unknown, extraDims: [2] };
      const volume = {
        ...newVolume(grid, Int16Array.from(values), header),
        scale: { slope: 2, intercept: 1 },
      };
      const { path, warnings } = await travelled(volume);
      const back = await read(path);
      expectSame([asSeen(back)], [asSeen(volume)]);
      expect([back.header.timeStep, back.header.timeUnitCode]).toEqual([1.5, 8]);
      expect([...warnings, ...back.warnings].join()).toMatch(/left and right are unknown/);
      expect(sidesAreKnown(back.header)).toBe(writer.ending === 'mgz');
    });
  },
);
