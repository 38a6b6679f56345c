import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fromRows, type Vec3 } from '../../core/geometry/affine.ts';
import { voxelCount, type Grid } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { EMPTY_TABLE, newLabel } from '../../core/labels/table.ts';
import type { Template } from '../../core/template.ts';
import type { Transform } from '../../core/transform/transform.ts';
import { newVolume } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { writeTransform } from '../../main/files/transform-folder.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { CORTEX_PARAMETERS, measuredCortex } from '../../main/operations/morphometry/cortex.ts';
import { refineCorticalAtlas } from '../../main/segmentation/morphometry/atlas.ts';
import { modulatedMaps } from '../../main/segmentation/morphometry/modulating.ts';
import { cortexRegion } from '../../main/segmentation/morphometry/region.ts';
import type { Shares } from '../../main/segmentation/morphometry/ribbon.ts';
import { midlineOf, sidesByBank, sidesOn } from '../../main/segmentation/morphometry/sides.ts';
import { corticalThickness } from '../../main/segmentation/morphometry/thickness.ts';
import { cancel, newControl } from '../../native/control.ts';
import { context, mean, spaceOf } from '../support/animals.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { ball, centreOf, cube, flat, folded, ribbon, type Height } from '../support/ribbons.ts';
import { scratch } from '../support/scratch.ts';
import { read, readAtlas } from '../support/volumes.ts';

const HALF: Vec3 = [0.5, 0.5, 0.5];

/** The values other than 0 at the voxels whose centres pass a test. */
function valuesWhere(grid: Grid, values: ArrayLike<number>, holds: (...mm: Vec3) => boolean) {
  return Array.from(values).filter((value, at) => value !== 0 && holds(...centreOf(grid, at)));
}

function thicknessWhere(shares: Shares, holds: (...mm: Vec3) => boolean = () => true) {
  return valuesWhere(shares.grid, corticalThickness(shares, context).thickness.data, holds);
}

const errorOf = (values: number[], truth: number) => mean(values.map((mm) => Math.abs(mm - truth)));

function painted(grid: Grid, id: Height, table = EMPTY_TABLE): Atlas {
  const ids = new Uint16Array(voxelCount(grid)).map((_, at) => id(...centreOf(grid, at)));
  return { ...spaceOf(grid), ids, table };
}

/** Two banks that face each other across x = 0, on white matter beyond `leftMm` and `rightMm`. */
function banks(grid: Grid, leftMm: number, rightMm: number, gapMm = 0) {
  const height: Height = (x) => (x < 0 ? x + leftMm + gapMm / 2 : rightMm + gapMm / 2 - x);
  return ribbon(grid, height, (x) => (x < 0 ? leftMm : rightMm), 'soft');
}

describe('thickness', () => {
  test.each([
    ['soft', HALF, 0, 1],
    ['soft', HALF, 0.4, 3.5],
    ['hard', HALF, 0.4, 2.2],
    ['soft', [0.4, 0.4, 1], 0.3, 2.2],
  ] as const)('of %s phantoms, with voxels %s turned by %s, is %s mm', (kind, size, turn, mm) => {
    const grid = cube(14, [...size], turn);
    for (const height of [flat, ball(3), folded(mm, 0), folded(mm, 0.6)]) {
      const isCentral = (x: number, y: number, z: number) =>
        Math.abs(x) < mm + 1 && Math.hypot(x, y, z) < 5.5;
      expect(errorOf(thicknessWhere(ribbon(grid, height, mm, kind), isCentral), mm)).toBeLessThan(
        0.15,
      );
    }
  });

  test('gives unlike banks their own, if a fifth of a millimetre of CSF parts them', () => {
    const shares = banks(cube(10.5, HALF, 0.3), 1.6, 2.6, 0.2);
    const near = (side: number) => (x: number, y: number, z: number) =>
      side * x > 0.5 && Math.hypot(y, z) < 2.5;
    expect(errorOf(thicknessWhere(shares, near(-1)), 1.6)).toBeLessThan(0.15);
    expect(errorOf(thicknessWhere(shares, near(1)), 2.6)).toBeLessThan(0.15);
  });

  test('is not misled by NaN, by a vessel taken for white matter, or by a tight mask', () => {
    const shares = ribbon(cube(10, HALF), flat, 2.2, 'soft');
    shares.grey.forEach((_, at) => {
      const [x, y, z] = centreOf(shares.grid, at);
      if (z > 3) shares.grey[at] = shares.white[at] = NaN;
      if (Math.hypot(x, y) < 1.2 && Math.abs(z - 1.25) < 0.1)
        [shares.grey[at], shares.white[at]] = [0, 1];
    });
    const region = Uint8Array.from(shares.grey, (share) => +(share > 0.5));
    const values = thicknessWhere({ ...shares, region });
    expect(Math.max(...values.map((mm) => Math.abs(mm - 2.2)))).toBeLessThan(0.15);
  });

  test('comes with the curvature and the area of a ball and of a hollow', () => {
    const grid = cube(14, HALF, 0.4);
    const hollow: Height = (...mm) => -ball(6)(...mm);
    for (const [height, sign] of [
      [ball(4), -1],
      [hollow, 1],
    ] as const) {
      const { curvature, summary } = corticalThickness(ribbon(grid, height, 2, 'soft'), context);
      expect(5 * mean(valuesWhere(grid, curvature.data, () => true))).toBeCloseTo(sign, 1);
      expect(summary.areaMm2 / (4 * Math.PI * 25)).toBeCloseTo(1, 1);
    }
  });

  test('names what is missing, and can be cancelled', () => {
    const shares = ribbon(cube(6, HALF), flat, 2, 'hard');
    const none = new Uint8Array(shares.grey.length);
    expect(() => corticalThickness({ ...shares, white: none }, context)).toThrow('touches white');
    expect(() => corticalThickness({ ...shares, region: none }, context)).toThrow('no cortical');
    const control = newControl();
    cancel(control);
    expect(() => corticalThickness(shares, { control, threads: 1 })).toThrow(/cancel/i);
  });
});

test("the cortex is the grey matter nearer to the template's cortex than to its cerebellum", () => {
  const grid = cube(14, HALF);
  const mask = (name: string, id: Height) =>
    ({ name, kind: 'tissue', atlas: painted(grid, id), notice: '' }) as const;
  const labels = [
    mask('subcortical_mask', (_x, _y, z) => +(z < -6)),
    mask('GM_cortical_mask', (_x, _y, z) => +(z > 1 && z < 2.5)),
    mask('cerebellum_mask', (_x, _y, z) => +(z > 3.5)),
  ];
  const template = { labels, maps: [], roles: [] } as unknown as Template;
  const shares = ribbon(grid, (_x, _y, z) => z + 1, 8, 'hard');
  const raised = fromRows([
    [1, 0, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 1, 1.5],
  ]);
  const { region } = cortexRegion(shares, template, [raised], context);
  expect(errorOf(thicknessWhere({ ...shares, region }), 2.5)).toBeLessThan(0.05);
});

test('classes that were corrected by hand count against the probabilities', () => {
  const grid = cube(10, HALF);
  const { grey, white } = ribbon(grid, (_x, _y, z) => z + 1, 3, 'hard');
  const named = <T>(value: T) => ({ name: 'given', path: 'given', value });
  // A millimetre of the three has been painted as CSF.
  const given = {
    tissue: named(painted(grid, (_x, _y, z) => (z < -1 ? 3 : z < 1 ? 2 : 1))),
    greyProbability: named(newVolume(grid, grey)),
    whiteProbability: named(newVolume(grid, white)),
    ...{ cortex: undefined, transform: undefined, template: undefined },
  };
  const { cortex } = measuredCortex(given, CORTEX_PARAMETERS.parse({ asIs: true }), context);
  expect(mean(valuesWhere(grid, cortex.thickness.data, () => true))).toBeCloseTo(2, 1);
});

describe('a carried atlas', () => {
  const grid = cube(12, HALF);
  const shares = banks(grid, 2, 2);
  const cortex = () => corticalThickness(shares, context);
  const idsWhere = ({ ids }: Atlas, holds: (...mm: Vec3) => boolean) => [
    ...new Set(valuesWhere(grid, ids, holds)),
  ];

  test('loses what leapt a buried sulcus or left the cortex, and keeps its other regions', () => {
    const warped = painted(grid, (x, y, z) => {
      if (x > 4) return 9;
      if (x < -3 || x > 1.5) return 0;
      // The left bank's label covers the surface of the right bank, and in one place all of it.
      return x < 0.5 || Math.hypot(y, z) < 1 ? 1 : 2;
    });
    const fitted = refineCorticalAtlas(
      warped,
      cortex(),
      new Uint8Array(warped.ids.length),
      context,
    );
    expect(idsWhere(fitted, (x) => x < 0)).toEqual([1]);
    expect(idsWhere(fitted, (x) => x > 0 && x < 4)).toEqual([2]);
    expect(valuesWhere(grid, fitted.ids, (x) => x < 4)).toHaveLength(8 * 24 * 24);
    expect(valuesWhere(grid, fitted.ids, (x) => x > 4)).toEqual(Array(4 * 24 * 24).fill(9));
  });

  test('parts the sides between the banks where the midline misses, at every stored level', () => {
    const own = cortex();
    const sides = sidesByBank(sidesOn(grid, [], 1, context), own);
    expect(valuesWhere(grid, sides, (x) => Math.abs(x) < 2)).toHaveLength(4 * 24 * 24);
    const [coarse, fine] = [0, 10].map((add) =>
      painted(grid, (x, y) => (Math.abs(x - 0.5) > 2 ? 0 : (x < 1 ? 1 : 2) + (y > 0 ? add : 0))),
    );
    const stored = { ...fine, storedLevels: [coarse.ids, fine.ids] };
    const fitted = refineCorticalAtlas(stored, own, sides, context);
    expect(idsWhere(fitted, (x) => x > 0)).toEqual([2, 12]);
    expect(idsWhere({ ...fitted, ids: fitted.storedLevels![0] }, (x) => x > 0)).toEqual([2]);
  });

  test('that is not of the cortex stays as it is', () => {
    const deep = painted(grid, (x, y, z) => +(Math.hypot(x - 2, y, z) < 2));
    expect(refineCorticalAtlas(deep, cortex(), new Uint8Array(deep.ids.length), context)).toBe(
      deep,
    );
  });
});

test("a template's midline is x = 0, unless the whole brain lies beside it", () => {
  const brainFrom = (left: number, right: number) => {
    const { grid, ids } = painted(
      cube(24, [1, 1, 1]),
      (x, y) => +(x > left && x < right && Math.abs(y) < 7),
    );
    return { brainMask: newVolume(grid, ids) };
  };
  expect([brainFrom(-5, 6), brainFrom(0, 6), brainFrom(1, 11)].map(midlineOf)).toEqual([0, 0, 6]);
});

test('a modulated map keeps the volume of each part, through a warp and a mirror', () => {
  const [grid, onto] = [cube(12, HALF, 0.3), spaceOf(cube(20, HALF))];
  const shiftsMm = new Float32Array(3 * voxelCount(onto.grid));
  for (let at = 0; at < shiftsMm.length / 3; at++)
    shiftsMm[at] = 0.04 * Math.min(36, centreOf(onto.grid, at)[0] ** 2);
  const warp = { grid: onto.grid, shiftsMm };
  const affine = fromRows([
    [-0.9, 0, 0, 0],
    [0, 0.8, 0, 0],
    [0, 0, 1.2, 0],
  ]);
  const transform = { fixed: onto, moving: null, affine, warps: { forward: warp, inverse: warp } };
  const maps = { grey: newVolume(grid, ribbon(grid, ball(2), 2, 'soft').grey) };
  const shellMm3 = (4 / 3) * Math.PI * (4 ** 3 - 2 ** 3);
  const [sharp, smooth] = [0, 2].map(
    (mm) => modulatedMaps(maps, transform, onto, mm, context).grey,
  );
  const right = valuesWhere(onto.grid, sharp.volume.data, (x) => x > 0);
  expect(Math.abs((mean(right) * right.length) / 8 / (shellMm3 / 2) - 1)).toBeLessThan(0.01);
  expect(Math.abs(smooth.modulatedMm3 / shellMm3 - 1)).toBeLessThan(0.01);
  expect(smooth.warnings).toEqual([]);
  const peakOf = ({ volume }: typeof sharp) =>
    (volume.data as Float32Array).reduce((a, b) => Math.max(a, b));
  expect(peakOf(smooth)).toBeLessThan(0.9 * peakOf(sharp));
  const cut = modulatedMaps(maps, transform, spaceOf(cube(6, HALF)), 1, context);
  expect(cut.grey.warnings[0]).toContain("beyond the template's grid");
});

test('the commands measure a head that lies on its side by the sides of the template', async () => {
  const [grid, folder] = [cube(16, HALF), scratch()];
  const inFolder = (name: string) => join(folder, name);
  const [tissue, atlas, turn, mm, fitted, tsv] = [
    'tissue.nii',
    'atlas.nii',
    'turn',
    'mm.nii',
    'fitted.nii',
    'regions.tsv',
  ].map(inFolder);
  // The animal's right is up, where its cortex is thicker. Class 3 is a nucleus beside the white matter.
  const classOf: Height = (x, y, z) => {
    const r = Math.hypot(x, y, z);
    return r < 2 ? 3 : r < 4.5 ? 4 : r < (z > 0 ? 7 : 6) ? 2 : 1;
  };
  await writeVolume(tissue, newVolume(grid, painted(grid, classOf).ids));
  const labels = [
    newLabel(1, { name: '=Cortex' }),
    ...[2, 3].map((id) => newLabel(id, { parent: 1, level: 2 })),
    newLabel(4),
  ];
  const regionOf: Height = (x, y, z) => {
    const r = Math.hypot(x, y, z);
    return r < 2 ? 4 : r < 4 || r > 6 ? 0 : y < 0 ? 2 : 3;
  };
  await writeAtlas(atlas, painted(grid, regionOf, { levels: 2, labels }), true);
  const affine = fromRows([
    [0, 0, -1, 0],
    [0, 1, 0, 0],
    [1, 0, 0, 0],
  ]);
  const transform: Transform = { fixed: spaceOf(grid), moving: spaceOf(grid), affine, warps: null };
  await writeTransform(turn, transform);

  await earbarJson('thickness', tissue, '-o', mm);
  expect(valuesWhere(grid, (await read(mm)).data, (...at) => classOf(...at) !== 2)).toEqual([]);
  await earbarJson('labels', 'fit-cortex', atlas, tissue, '--transform', turn, '-o', fitted);
  expect((await readAtlas(fitted)).atlas.table.levels).toBe(2);
  const rows = await earbarJson(
    'regions',
    fitted,
    '--thickness',
    mm,
    '--transform',
    turn,
    '--tsv',
    tsv,
  );
  expect(rows).toHaveLength(4 + 6);
  for (const [n, side, thickMm] of [
    [0, 'left', 1.5],
    [1, 'right', 2.5],
  ] as const) {
    expect(rows[n]).toMatchObject({ level: 1, id: 1, side });
    expect(Math.abs(rows[n].thicknessMm - thickMm)).toBeLessThan(0.15);
    expect(rows[n].volumeMm3 / ((2 / 3) * Math.PI * ((4.5 + thickMm) ** 3 - 4.5 ** 3))).toBeCloseTo(
      1,
      1,
    );
    expect(rows[n].areaMm2 / (2 * Math.PI * (4.5 + thickMm / 2) ** 2)).toBeCloseTo(1, 0.8);
  }
  expect(rows[2]).toMatchObject({ id: 4, thicknessMm: null, areaMm2: null });
  expect(readFileSync(tsv, 'utf8').split('\n')[1]).toMatch(/^fitted\t1\t1\t'=Cortex\t\tleft\t/);
  expect((await earbar('regions', fitted)).stderr).toContain('Nothing says where its midline lies');

  const kept = await earbarJson(
    'modulate',
    tissue,
    '--ids',
    '2',
    '--transform',
    turn,
    '-o',
    inFolder('m.nii'),
  );
  expect(kept.modulatedMm3 / (rows[0].volumeMm3 + rows[1].volumeMm3)).toBeCloseTo(1, 2);
});
