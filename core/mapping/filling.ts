import type { Grid } from '../geometry/grid.ts';
import { inVoxels, type Ribbon } from './ribbon.ts';

/** Where the voxels whose centres are in a ribbon lie in it. */
export interface Filling {
  voxels: Uint32Array;
  /** Three for each voxel: the corners of its prism, and their weights. */
  vertices: Uint32Array;
  weights: Float32Array;
  /** From 0 at the white surface to 1 at the pial. */
  depths: Float32Array;
}

/** So that a centre on the face between two tetrahedra is not lost to both. */
const SLACK = 1e-9;

/**
 * Three tetrahedra make a prism, whose corners are 0 to 2 on white and 3 to 5 on pial. If those are
 * in the order of their vertices, neighbours cut their common side alike and leave no gap.
 */
const TETRAHEDRA = [
  [0, 1, 2, 5],
  [0, 1, 4, 5],
  [0, 3, 4, 5],
];

/** Writes each corner's barycentric weight as a function of (i, j, k, 1). False if it is flat. */
function solve(p: Float64Array, planes: Float64Array): boolean {
  for (let corner = 0; corner < 4; corner++) {
    const o = 3 * corner,
      a = (o + 3) % 12,
      b = (o + 6) % 12,
      c = (o + 9) % 12;
    const ux = p[b] - p[a],
      uy = p[b + 1] - p[a + 1],
      uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a],
      vy = p[c + 1] - p[a + 1],
      vz = p[c + 2] - p[a + 2];
    const x = uy * vz - uz * vy,
      y = uz * vx - ux * vz,
      z = ux * vy - uy * vx;
    const height = x * (p[o] - p[a]) + y * (p[o + 1] - p[a + 1]) + z * (p[o + 2] - p[a + 2]);
    if (Math.abs(height) < SLACK) return false;
    planes[4 * corner] = x / height;
    planes[4 * corner + 1] = y / height;
    planes[4 * corner + 2] = z / height;
    planes[4 * corner + 3] = -(x * p[a] + y * p[a + 1] + z * p[a + 2]) / height;
  }
  return true;
}

const lowest = (p: Float64Array, a: number): number =>
  Math.max(0, Math.ceil(Math.min(p[a], p[a + 3], p[a + 6], p[a + 9]) - SLACK));
const highest = (p: Float64Array, a: number): number =>
  Math.max(p[a], p[a + 3], p[a + 6], p[a + 9]) + SLACK;

/** Visits the voxel centres in a tetrahedron, with `weights` set to those of its corners. */
function scan(
  p: Float64Array,
  planes: Float64Array,
  { dims }: Grid,
  weights: Float64Array,
  visit: (voxel: number) => void,
): void {
  const firstJ = lowest(p, 1),
    lastJ = Math.min(dims[1] - 1, highest(p, 1)),
    lastK = Math.min(dims[2] - 1, highest(p, 2));
  for (let k = lowest(p, 2); k <= lastK; k++) {
    for (let j = firstJ; j <= lastJ; j++) {
      let from = 0,
        to = dims[0] - 1;
      for (let n = 0; n < 16; n += 4) {
        const rest = planes[n + 1] * j + planes[n + 2] * k + planes[n + 3] + SLACK;
        if (planes[n] > 0) from = Math.max(from, -rest / planes[n]);
        else if (planes[n] < 0) to = Math.min(to, -rest / planes[n]);
        else if (rest < 0) to = -1;
      }
      for (let i = Math.ceil(from); i <= to; i++) {
        for (let n = 0; n < 16; n += 4)
          weights[n / 4] = planes[n] * i + planes[n + 1] * j + planes[n + 2] * k + planes[n + 3];
        visit(i + dims[0] * (j + dims[1] * k));
      }
    }
  }
}

/** A voxel in two prisms, as where the banks of a sulcus overlap, is listed twice. */
export function fillingOf(ribbon: Ribbon, grid: Grid): Filling {
  const surfaces = [inVoxels(ribbon.white, grid), inVoxels(ribbon.pial, grid)];
  const { triangles } = ribbon.white;
  const [voxels, vertices, weights, depths]: number[][] = [[], [], [], []];
  const [points, planes, own] = [12, 16, 4].map((length) => new Float64Array(length));
  for (let at = 0; at < triangles.length; at += 3) {
    const sorted = triangles.slice(at, at + 3).sort();
    for (const corners of TETRAHEDRA) {
      for (let n = 0; n < 12; n++) {
        const corner = corners[(n / 3) | 0];
        points[n] = surfaces[corner < 3 ? 0 : 1][3 * sorted[corner % 3] + (n % 3)];
      }
      if (!solve(points, planes)) continue;
      scan(points, planes, grid, own, (voxel) => {
        const first = weights.push(0, 0, 0) - 3;
        let depth = 0;
        for (let n = 0; n < 4; n++) {
          weights[first + (corners[n] % 3)] += own[n];
          if (corners[n] >= 3) depth += own[n];
        }
        voxels.push(voxel);
        vertices.push(sorted[0], sorted[1], sorted[2]);
        depths.push(depth);
      });
    }
  }
  return {
    voxels: new Uint32Array(voxels),
    vertices: new Uint32Array(vertices),
    weights: new Float32Array(weights),
    depths: new Float32Array(depths),
  };
}
