import { EigenvalueDecomposition } from 'ml-matrix';
import { AXES, column, distance, perAxis, type Vec3 } from '../geometry/affine.ts';
import { cross, minus, RADIANS, stepped, times } from '../geometry/vectors.ts';
import { touchedOf } from './fiducials.ts';
import { hasOwnFrame, headFrame } from './frames.ts';
import { acrossLine } from './line.ts';
import { mountOf } from './mount.ts';
import { pathOf, type Path } from './path.ts';
import type { Plan, Trajectory } from './plan.ts';
import { readingsFor } from './readings.ts';
import type { Anatomy, Chance } from './readouts.ts';
import { structureName, withinStructure } from './targets.ts';

/** Jung et al. 2021, 3.1.2. */
const PITCH_DEG = { betweenAnimals: 1.5, withinOne: 0.8 };
/** The 95th percentile of chi-square with three degrees of freedom. */
const CHI_SQUARE = 7.814728;

/** Standard normal numbers, by Box and Muller from a hashed counter. */
function normals(seed: number): () => number {
  let count = Math.imul(seed, 0x632be5ab);
  function uniform(): number {
    count = (count + 0x9e3779b9) | 0;
    const once = Math.imul(count ^ (count >>> 16), 0x21f0aaad);
    const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
    return (((twice ^ (twice >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  }
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** The head turns about what is known best: the fiducials' middle, or else ear-bar zero. */
function pivotOf(plan: Plan): Vec3 {
  if (!mountOf(plan).mount?.fit) return column(headFrame(plan).toWorld, 3);
  const touched = touchedOf(plan);
  return touched.reduce<Vec3>((sum, { atMm }) => stepped(sum, atMm, 1 / touched.length), [0, 0, 0]);
}

/** How far one SD of each independent error moves the tip, for small turns. */
function shiftsOf(plan: Plan, { line, startMm }: Path, pitchDeg: number): Vec3[] {
  const { rollDeg, yawDeg, zeroMm, targetMm, bendDeg, depthMm } = plan.errors;
  const axes = AXES.map((axis) => column(headFrame(plan).toWorld, axis));
  const [lever, { right, front }] = [minus(line.targetMm, pivotOf(plan)), acrossLine(plan, line)];
  const bendMm = distance(startMm, line.targetMm) * bendDeg * RADIANS;
  return [
    ...[pitchDeg, rollDeg, yawDeg].map((sd, n) => times(cross(axes[n], lever), sd * RADIANS)),
    ...axes.map((axis) =>
      times(axis, Math.hypot(zeroMm, targetMm, mountOf(plan).mount?.fit?.rmsMm ?? 0)),
    ),
    times(right, bendMm),
    times(front, bendMm),
    times(line.out, depthMm),
  ];
}

function halfAxesOf(shifts: Vec3[]): [Vec3, Vec3, Vec3] {
  // Rounding keeps noise from choosing among axes of one length.
  const covariance = AXES.map((r) =>
    AXES.map((c) => Number(shifts.reduce((sum, s) => sum + s[r] * s[c], 0).toFixed(8)) + 0),
  );
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(covariance);
  const half = (n: number): Vec3 =>
    perAxis(
      (a) => eigenvectorMatrix.get(a, n) * Math.sqrt(CHI_SQUARE * Math.max(0, realEigenvalues[n])),
    );
  return [half(2), half(1), half(0)];
}

/** The tips scatter about where the rounded setting puts the probe. */
export function chanceOf(plan: Plan, anatomy: Anatomy, trajectory: Trajectory): Chance {
  const [{ trials, seed, toleranceMm }, { targetMm, structure }] = [plan.errors, trajectory];
  const path = pathOf(plan, anatomy, trajectory);
  const centreMm = readingsFor(plan, path.line, null)?.line.targetMm ?? targetMm;
  const isOwn = hasOwnFrame(plan) || !!mountOf(plan).mount?.fit;
  const pitchDeg = plan.errors.pitchDeg ?? PITCH_DEG[isOwn ? 'withinOne' : 'betweenAnimals'];
  const atlas = plan.atlas === null ? undefined : anatomy.labels.get(plan.atlas);
  const [goal, isHit] =
    structure && atlas
      ? [`the ${structureName(atlas, structure)}`, withinStructure(plan, atlas, structure)]
      : [
          `within ${toleranceMm} mm of the target`,
          (tipMm: Vec3): boolean => distance(tipMm, targetMm) <= toleranceMm,
        ];
  const [shifts, normal] = [shiftsOf(plan, path, pitchDeg), normals(seed)];
  let hits = 0;
  for (let trial = 0; trial < trials; trial++)
    if (isHit(shifts.reduce((tipMm, shift) => stepped(tipMm, shift, normal()), centreMm))) hits++;
  const hit = hits / trials;
  const standardError = Math.sqrt((hit * (1 - hit)) / trials);
  return {
    hit,
    standardError,
    goal,
    pitchDeg,
    ellipsoid: { centreMm, axesMm: halfAxesOf(shifts) },
  };
}
