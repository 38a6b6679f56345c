import { towardsNeighbours } from '../cortex/smoothing.ts';
import { trilinear } from '../display/sampling.ts';
import type { Image } from '../display/upright.ts';
import { invert } from '../geometry/affine.ts';
import { voxelSizeMm } from '../geometry/grid.ts';
import { vertexNormals } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/surface.ts';
import { neighboursOf } from '../mesh/topology.ts';
import { remembered } from '../remembered.ts';
import type { Levels } from './levels.ts';

/** Samples on each side of a vertex. */
const HALF = 7;
/** Taubin's (1995) two steps, of which the second undoes the shrinking of the first. */
const RATES = [0.5, -0.53];

export const knownNeighbours = remembered(neighboursOf);

/**
 * In samples from the middle, where a profile that leaves the bone falls. Bone so
 * thin that the profile falls on both sides never shows its true density, and compact bone's stands for it.
 */
function edgeIn(profile: Float64Array, { threshold, dense, soft }: Levels): number {
  let peak = HALF;
  for (let n = HALF - 1; n >= 0; n--) {
    // A vertex may start short of the bone, but must not pass through it to another.
    if (profile[peak] >= threshold && !(profile[n + 1] > soft + (profile[peak] - soft) / 3)) break;
    if (profile[n] > profile[peak]) peak = n;
  }
  const [top, base] = [profile[peak], Math.min(profile[2 * HALF], (soft + threshold) / 2)];
  if (!(top >= threshold)) return 0;
  const thinness = Math.min(1, (top - profile[0]) / (top - base)) || 0;
  const level = Math.min(
    (base + top + thinness * Math.max(0, dense - top)) / 2,
    base + 0.75 * (top - base),
  );
  // The area below the slope places the edge wherever it falls within a voxel, as its crossing would not.
  const shareAt = (n: number): number =>
    Math.max(0, Math.min(1, (profile[n] - base) / (2 * (level - base))));
  let [n, edge] = [peak, peak];
  for (; n < 2 * HALF && (profile[n] >= level || profile[n + 1] < profile[n]); n++)
    edge += (shareAt(n) + shareAt(n + 1)) / 2;
  return profile[n] < level ? edge - HALF : 0;
}

/** Moves each vertex along its normal to the bone's edge. `away` is 1 if the normals point away from the bone, else -1. */
export function moveToEdges(
  mesh: Mesh,
  { grid, data, scale }: Image,
  levels: Levels,
  away: 1 | -1,
  coarsestMm: number,
): void {
  const [{ points: p }, normals, m, [nx, ny, nz]] = [
    mesh,
    vertexNormals(mesh),
    invert(grid.affine),
    grid.dims,
  ];
  const stepMm = (away * 1.5 * Math.max(coarsestMm, ...voxelSizeMm(grid))) / HALF;
  const profile = new Float64Array(2 * HALF + 1);
  for (let at = 0; at < p.length; at += 3) {
    for (let n = 0; n < profile.length; n++) {
      const mm = (n - HALF) * stepMm;
      const x = p[at] + mm * normals[at],
        y = p[at + 1] + mm * normals[at + 1],
        z = p[at + 2] + mm * normals[at + 2];
      const stored = trilinear(
        data,
        nx,
        ny,
        nz,
        m[0] * x + m[4] * y + m[8] * z + m[12],
        m[1] * x + m[5] * y + m[9] * z + m[13],
        m[2] * x + m[6] * y + m[10] * z + m[14],
      );
      profile[n] = stored * scale.slope + scale.intercept;
    }
    const mm = edgeIn(profile, levels) * stepMm || 0;
    for (let c = at; c < at + 3; c++) p[c] += mm * normals[c];
  }
}

/** Smooths without shrinking, in place. */
export function smoothMesh(mesh: Mesh, iterations: number): void {
  const [{ points }, neighbours] = [mesh, knownNeighbours(mesh)];
  for (let round = 0; round < 2 * iterations; round++) {
    const [ways, rate] = [towardsNeighbours(points, neighbours), RATES[round % 2]];
    for (let n = 0; n < points.length; n++) points[n] += rate * ways[n];
  }
}
