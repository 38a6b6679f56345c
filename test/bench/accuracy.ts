// One pair is little evidence, so Earbar and elastix are also scored in other ways.
import { join } from 'node:path';
import { offsetAt, voxelOfOffset } from '../../core/geometry/grid.ts';
import { transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { pointMapper, toFixed } from '../../core/transform/transform.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { register } from '../../main/registration/register.ts';
import { resampleVolume } from '../../main/registration/resample.ts';
import { anyField, anyPose, context, dice, errorMm, mean } from '../support/animals.ts';
import { pointsWithin, rescanned, seeded, spoil } from '../support/animals.ts';
import { data, templates } from '../support/places.ts';
import { landmarksIn, read, readAtlas } from '../support/volumes.ts';
import { repeat, type Figure } from './measure.ts';
import { byEarbar, byElastix } from './programs.ts';

/** FreeSurfer's left and right ids: thalamus, caudate, putamen, pallidum, hippocampus, amygdala. */
const STRUCTURES = [
  [10, 49],
  [11, 50],
  [12, 51],
  [13, 52],
  [17, 53],
  [18, 54],
];

/**
 * Each program's mean Dice between Yerkes19's structures and a finer atlas. A fine label stands for
 * the structure that holds most of it, by both programs together.
 */
function overlaps(yerkes: Atlas, fine: Atlas, carriers: ((points: Vec3[]) => Vec3[])[]) {
  const near = [...fine.ids.keys()].filter((n) => n % 23 === 0);
  const points = near.map((n) => transformPoint(fine.grid.affine, voxelOfOffset(fine.grid, n)));
  const found = carriers.map((carry) =>
    carry(points).map((p) =>
      STRUCTURES.findIndex((ids) => ids.includes(yerkes.ids[offsetAt(yerkes.grid, p)])),
    ),
  );
  const standsFor = new Map<number, number>();
  for (const [id, places] of Map.groupBy(near.keys(), (n) => fine.ids[near[n]])) {
    const votes = found.flatMap((each) => places.map((n) => each[n]));
    const holdsMost = (_: unknown, s: number) =>
      votes.filter((v) => v === s).length > votes.length / 2;
    standsFor.set(id, id === 0 ? -1 : STRUCTURES.findIndex(holdsMost));
  }
  const own = near.map((n) => standsFor.get(fine.ids[n]));
  const only = (values: unknown[], s: number) => values.map((value) => Number(value === s));
  return found.map((each) => mean(STRUCTURES.map((_, s) => dice(only(each, s), only(own, s)))));
}

export async function* accuracy(folder: string): AsyncGenerator<Figure> {
  const both = (moving: string, fixed: string) =>
    repeat(2, async (n) => (await [byEarbar, byElastix][n](folder, moving, fixed)).carry);
  const figures = (what: string, unit: string, [own, peer]: number[], atMost?: number) => [
    { what, value: own, unit, atMost },
    { what: '  elastix', value: peer, unit },
  ];
  const { nmt, yerkes, inia } = templates;
  const [nmtMarks, yerkesMarks] = await Promise.all(
    [nmt, yerkes].map((t) => landmarksIn(t.landmarks)),
  );
  for (const [what, moving, fixed, from, to] of [
    ['the reference pair reversed', nmt.brain, yerkes.T1, yerkesMarks, nmtMarks],
    ["Yerkes19's T2 to NMT's T1", yerkes.T2, nmt.brain, nmtMarks, yerkesMarks],
    ["Yerkes19's brain to NMT's head", yerkes.T1, nmt.head, nmtMarks, yerkesMarks],
  ] as const) {
    const errors = (await both(moving, fixed)).map((carry) => errorMm([], carry(from), to));
    yield* figures(`Landmark error, ${what}`, 'mm', errors, 0.7);
  }

  for (const [n, [name, path]] of [
    ['INIA19', inia],
    ['NMT', nmt.brain],
  ].entries()) {
    const [source, random] = [await read(path), seeded(n)];
    const field = anyField(random, source.grid);
    const bent = resampleVolume(source, [field], source, 'linear', context);
    spoil(bent, random);
    await writeVolume(join(folder, 'bent.nii'), bent);
    const points = pointsWithin(bent.grid, bent.data);
    const truth = points.map(pointMapper([field]));
    const errors = (await both(path, join(folder, 'bent.nii'))).map((carry) =>
      errorMm([], carry(points), truth),
    );
    yield* figures(`Error on ${name}, bent by a known field and shaded`, 'mm', errors, 0.7);
  }

  const structures = (await readAtlas(data.yerkes)).atlas;
  for (const [name, image, labels] of [
    ['SARM', data.stripped, data.sarm05],
    ['INIA19', inia, data.inia],
  ]) {
    const scores = overlaps(
      structures,
      (await readAtlas(labels)).atlas,
      await both(yerkes.T1, image),
    );
    yield* figures(`Dice of Yerkes19's subcortex with ${name}`, '', scores);
  }
}

/** NMT's asymmetric head has a true mask. Yerkes19's has a neck and jaw, and its upright result is taken. */
export async function* poses(): AsyncGenerator<Figure> {
  const [fixed, fixedMask] = await Promise.all([data.t1, data.brainMask].map(read));
  const maskFor = (moving: typeof fixed) => {
    const { transform, assessment } = register(
      { channels: [{ moving, fixed }], fixedMask },
      { type: 'nonlinear', metric: 'auto' },
      context,
    );
    const mask = resampleVolume(fixedMask, toFixed(transform), moving, 'nearest', context);
    return { mask, isGood: assessment.verdict === 'good' };
  };
  const [asymmetric, own, whole] = await Promise.all(
    [templates.nmt.head, templates.nmt.mask, templates.yerkes.head].map(read),
  );
  for (const [name, head, truth, voxelMm] of [
    ["NMT's asymmetric head", asymmetric, own, 0.5],
    ["Yerkes19's head", whole, maskFor(whole).mask, 0.8],
  ] as const) {
    const scores = await repeat(50, (n) => {
      const random = seeded(100 + n);
      const { scan, toSource } = rescanned(head, anyPose(random, 0.88 + 0.2 * random()), voxelMm);
      spoil(scan, random);
      const { mask, isGood } = maskFor(scan);
      return isGood
        ? dice(mask.data, resampleVolume(truth, toSource, scan, 'nearest', context).data)
        : 0;
    });
    const value = scores.filter((score) => score >= 0.95).length;
    yield {
      what: `Random poses of ${name} with Dice of 0.95 or more`,
      value,
      unit: '',
      atLeast: 50,
    };
    yield { what: '  the least Dice', value: Math.min(...scores), unit: '' };
  }
}
