import {
  IDENTITY,
  distance,
  perAxis,
  transformPoint,
  type Axis,
  type Vec3,
} from '../../core/geometry/affine.ts';
import { offsetAt, voxelCount, voxelOfOffset, voxelSizeMm } from '../../core/geometry/grid.ts';
import type { Assessment } from '../../core/transform/registration.ts';
import { pointMapper, toFixed, toMoving } from '../../core/transform/transform.ts';
import type { Transform, Warp } from '../../core/transform/transform.ts';
import { rounded } from '../../core/wording.ts';
import type { Context } from '../../native/control.ts';
import { leastVolumes } from '../../native/warping.ts';
import { degreesBetween, turnAndScales } from '../../core/transform/rigid.ts';
import { DISTINCT, type Pose } from './trials.ts';
import type { Subject } from './subject.ts';

const SAMPLES = 1500;
const EVIDENCE = { failed: 0.14, doubtful: 0.25 };
const REMEDY = 'Check that both show a brain, or give landmarks or a better pose to start from.';

function pointsIn({ region: { grid, values } }: Subject): Vec3[] {
  const inside: number[] = [];
  for (let n = 0; n < values.length; n++) if (values[n] >= 0.5) inside.push(n);
  const count = Math.min(SAMPLES, inside.length);
  return Array.from({ length: count }, (_, n) => {
    const voxel = voxelOfOffset(grid, inside[Math.floor((n * inside.length) / count)]);
    // Anywhere within the voxel, so that the points do not keep step with a warp's nodes.
    const within = (a: Axis): number => voxel[a] + ((n * Math.sqrt([2, 3, 5][a])) % 1) - 0.5;
    return transformPoint(grid.affine, perAxis(within));
  });
}

function jacobianRange({ grid, shiftsMm }: Warp, context: Context): [number, number] {
  const [volumes, [spacingMm]] = [new Float32Array(voxelCount(grid)), voxelSizeMm(grid)];
  leastVolumes(grid.dims, shiftsMm, spacingMm, volumes, context);
  let [least, most] = [Infinity, -Infinity];
  for (let n = 0; n < volumes.length; n++) {
    if (volumes[n] < least) least = volumes[n];
    if (volumes[n] > most) most = volumes[n];
  }
  return [least / spacingMm ** 3, most / spacingMm ** 3];
}

/** Each finding, and whether it fails the result or only casts doubt on it. */
function findings([best, rival]: Pose[], scales: Vec3, warpShare: number): [string, boolean][] {
  const found: [string, boolean][] = [];
  const isTied = rival !== undefined && best.evidence < DISTINCT * rival.evidence;
  if (best.evidence < EVIDENCE.failed || (isTied && best.evidence < EVIDENCE.doubtful)) {
    found.push([
      `The images do not show the same structures in the best pose that was found. ${REMEDY}`,
      true,
    ]);
  } else if (best.evidence < EVIDENCE.doubtful) {
    found.push([`The images agree only weakly. Inspect the result. ${REMEDY}`, false]);
  }
  const size = Math.cbrt(scales[0] * scales[1] * scales[2]);
  if (size < 0.7 || size > 1.4) {
    const cause = `The moving image is ${rounded(size, 2)} times the size of the fixed one.`;
    found.push([`${cause} Check the voxel sizes in both headers.`, size < 0.45 || size > 2.2]);
  }
  if (scales[0] > 1.35 * scales[2]) {
    const cause = `One direction is stretched ${rounded(scales[0] / scales[2], 2)} times as much as another.`;
    found.push([
      `${cause} Check the voxel sizes, or mask what only one image shows.`,
      scales[0] > 2.2 * scales[2],
    ]);
  }
  if (warpShare > 1 / 16) {
    found.push([
      'The warp moves tissue unusually far. Inspect the result, or smooth it more.',
      false,
    ]);
  }
  return found;
}

export function assess(
  transform: Transform,
  [fixed, moving]: Subject[],
  poses: Pose[],
  match: number,
  context: Context,
): Assessment {
  const { affine, warps } = transform;
  const [there, back] = [toMoving(transform), toFixed(transform)].map(pointMapper);
  const points = pointsIn(fixed);
  const reached = points.map(there);
  const mean = (of: (point: Vec3, n: number) => number): number =>
    reached.reduce((sum, point, n) => sum + of(point, n), 0) / reached.length;
  const { turn, scales } = turnAndScales(affine);
  const warpMm = mean((point, n) => distance(point, transformPoint(affine, points[n])));
  const found = findings(poses, scales, warpMm / fixed.sizeMm);
  const hasFailed = found.some(([, fails]) => fails);
  return {
    verdict: hasFailed ? 'failed' : found.length > 0 ? 'doubtful' : 'good',
    reasons: found.filter(([, fails]) => fails || !hasFailed).map(([reason]) => reason),
    match,
    coverage: mean((point) =>
      Number(moving.region.values[offsetAt(moving.region.grid, point)] >= 0.5),
    ),
    turnDegrees: degreesBetween(turn, IDENTITY),
    scales,
    jacobian: warps ? jacobianRange(warps.forward, context) : [1, 1],
    inverseErrorMm: mean((point, n) => distance(back(point), points[n])),
  };
}
