import { expect, test } from 'vitest';
import { inPose, uprightPose } from '../../core/cortex/pose.ts';
import { fromRows, invert, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { buildSurfaces } from '../../main/operations/cortex/building.ts';
import { offCortex } from '../../main/segmentation/brain/off-cortex.ts';
import { context, mean } from '../support/animals.ts';
import {
  BALL_X,
  ballsAt,
  fromBall,
  phantom,
  phantomGrid,
  PIAL_MM,
  WHITE_MM,
} from '../support/brains.ts';
import { imagesOn } from '../support/images-on.ts';
import { verticesOf } from '../support/sheets.ts';

const CLASSES = { grey: [2], white: [3], deep: [] };
/** On one ball, a vein above, fluid below and an artery in front, all of which a T1 took for cortex. */
const PLACES = {
  vein: ([, , z]: Vec3) => z > 5.5,
  fluid: ([, , z]: Vec3) => z < -5.5,
  artery: ([, y]: Vec3) => y > 5.5,
  // Neither the T2 nor the mask tells this one, so it shows what the T1 alone gives.
  untold: ([, y]: Vec3) => y < -5.5,
};
const isMistaken = (mm: Vec3) =>
  fromBall(mm) >= PIAL_MM &&
  fromBall(mm) < PIAL_MM + 1.2 &&
  Object.values(PLACES).some((is) => is(mm));
const tissues = phantom((mm) => (mm[0] > 0 ? 0 : isMistaken(mm) ? 2 : ballsAt(mm)));
const { mask, scan } = imagesOn(phantomGrid());
const t2At = (mm: Vec3) => {
  if (!isMistaken(mm)) return [60, 1000, 570, 360][ballsAt(mm)];
  return PLACES.vein(mm) ? 110 : PLACES.fluid(mm) ? 1000 : 570;
};

/** The mean radius of the pial surface under each place. */
const radiiOf = (pial: Mesh) =>
  Object.values(PLACES).map((is) =>
    mean(
      verticesOf(pial)
        .filter((mm) => is(mm) && Math.abs(mm[0] + BALL_X) < 1.5)
        .map(fromBall),
    ),
  );

test('a T2 and a vessel mask keep the pial surface on the cortex, and leave the white alone', () => {
  const plan = { classes: CLASSES, thickestMm: 3.5, asIs: true, midlineMm: 0 };
  const vessels = mask((mm) => isMistaken(mm) && PLACES.artery(mm));
  const { outputs, failure } = buildSurfaces(
    tissues,
    { ...plan, t2: scan(t2At, 0.2), vessels },
    context,
  );
  const [white, pial] = ['white', 'pial'].map(
    (state) => outputs.out.find(({ name }) => name === `lh.${state}.surf.gii`)!.value as Mesh,
  );
  const [vein, fluid, artery, untold] = radiiOf(pial);
  for (const mm of [vein, fluid, artery]) expect(Math.abs(mm - PIAL_MM)).toBeLessThan(0.2);
  expect(untold).toBeGreaterThan(PIAL_MM + 0.6);
  expect(mean(verticesOf(white).map(fromBall))).toBeCloseTo(WHITE_MM, 0);
  expect(failure).toBeUndefined();
});

test('noise takes no cortex, and an image that is no T2 of this brain is passed over', () => {
  const clean = phantom(ballsAt);
  const judged = (valueAt: (mm: Vec3) => number, noise?: number) =>
    offCortex(clean, CLASSES, scan(valueAt, noise).data as Float32Array, context);
  const by = (values: number[]) => (mm: Vec3) => values[ballsAt(mm)];
  expect(judged(by([60, 1000, 570, 360]), 0.8)).toMatchObject({
    fluidMm3: 0,
    darkMm3: 0,
    warnings: [],
  });
  expect(judged(by([60, 150, 530, 800])).warnings[0]).toMatch(/white matter is no darker/);
  expect(judged(() => NaN).warnings[0]).toMatch(/none of the cortex/);
});

test("a hemisphere keeps the animal's side where the header's x runs to the left", () => {
  // A head in the sphinx position that was entered as lying on its back.
  const toScan = fromRows([
    [-1, 0, 0, 3],
    [0, 0, 1, -35],
    [0, 1, 0, 15],
  ]);
  const left = inPose(
    phantom((mm) => (mm[0] > 0 ? 0 : ballsAt(mm))),
    toScan,
  );
  const pose = uprightPose([invert(toScan)]);
  const plan = { classes: CLASSES, asIs: true, midlineMm: 0, pose };
  const { outputs, data } = buildSurfaces(left, plan, context);
  expect(outputs.out.filter(({ name }) => !name.startsWith('lh.'))).toEqual([]);
  const pial = verticesOf(
    outputs.out.find(({ name }) => name === 'lh.pial.surf.gii')!.value as Mesh,
  );
  const own = pial.map((mm) => transformPoint(invert(toScan), mm));
  expect(mean(own.map(([x]) => x))).toBeLessThan(-5);
  expect(mean(own.map(fromBall))).toBeCloseTo(PIAL_MM, 0);
  expect(data).toMatchObject({
    midplane: { normal: [-1, 0, 0].map((n) => expect.closeTo(n)), offsetMm: expect.closeTo(-3) },
  });
});
