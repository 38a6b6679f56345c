import { trilinear } from '../display/sampling.ts';
import type { Image } from '../display/upright.ts';
import { invert } from '../geometry/affine.ts';
import { voxelSizeMm } from '../geometry/grid.ts';
import { vertexNormals } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/surface.ts';
import { neighboursOf, type VertexLists } from '../mesh/topology.ts';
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
  const [profile, from, way] = [2 * HALF + 1, 3, 3].map((length) => new Float64Array(length));
  for (let at = 0; at < p.length; at += 3) {
    // The vertex and its normal, in voxels.
    for (let c = 0; c < 3; c++) {
      from[c] = m[c] * p[at] + m[4 + c] * p[at + 1] + m[8 + c] * p[at + 2] + m[12 + c];
      way[c] =
        stepMm * (m[c] * normals[at] + m[4 + c] * normals[at + 1] + m[8 + c] * normals[at + 2]);
    }
    for (let n = -HALF; n <= HALF; n++) {
      const i = from[0] + n * way[0],
        j = from[1] + n * way[1],
        k = from[2] + n * way[2];
      profile[n + HALF] = trilinear(data, nx, ny, nz, i, j, k) * scale.slope + scale.intercept;
    }
    const mm = edgeIn(profile, levels) * stepMm || 0;
    for (let c = at; c < at + 3; c++) p[c] += mm * normals[c];
  }
}

function drawTogether(
  from: Float32Array,
  to: Float32Array,
  { starts, items }: VertexLists,
  rate: number,
): void {
  for (let v = 0, n = 0; 3 * v < from.length; v++) {
    const end = starts[v + 1];
    const own = 1 - rate,
      share = rate / (end - n);
    let x = 0,
      y = 0,
      z = 0;
    for (; n < end; n++) {
      x += from[3 * items[n]];
      y += from[3 * items[n] + 1];
      z += from[3 * items[n] + 2];
    }
    to[3 * v] = own * from[3 * v] + share * x;
    to[3 * v + 1] = own * from[3 * v + 1] + share * y;
    to[3 * v + 2] = own * from[3 * v + 2] + share * z;
  }
}

/** Smooths without shrinking, in place. */
export function smoothMesh(mesh: Mesh, iterations: number): void {
  const [{ points }, neighbours, shrunk] = [mesh, knownNeighbours(mesh), mesh.points.slice()];
  for (let round = 0; round < iterations; round++) {
    drawTogether(points, shrunk, neighbours, RATES[0]);
    drawTogether(shrunk, points, neighbours, RATES[1]);
  }
}
