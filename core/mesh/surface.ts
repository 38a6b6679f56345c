import { AXES, determinant, transformPoint } from '../geometry/affine.ts';
import { voxelOfOffset } from '../geometry/grid.ts';
import type { Mask } from './mask.ts';

/** Points in RAS millimetres. Triangles wind anticlockwise seen from outside. */
export interface Mesh {
  points: Float32Array;
  triangles: Uint32Array;
}

const RELAXATION_ROUNDS = 6;

/** The faces between inside and outside voxels, as four corners each, and where the corners lie. */
function boundaryFaces({ grid, inside }: Mask): { quads: number[]; corners: number[] } {
  const strides = [1, grid.dims[0], grid.dims[0] * grid.dims[1]];
  const vertexOf = new Map<number, number>();
  const corners: number[] = [];
  const vertex = (cell: number): number => {
    let index = vertexOf.get(cell);
    if (index === undefined) {
      vertexOf.set(cell, (index = vertexOf.size));
      corners.push(...voxelOfOffset(grid, cell).map((value) => value + 0.5));
    }
    return index;
  };
  const quads: number[] = [];
  for (const axis of AXES) {
    const [step, u, v] = [0, 1, 2].map((n) => strides[(axis + n) % 3]);
    for (let at = 0; at + step < inside.length; at++) {
      if (inside[at] === inside[at + step]) continue;
      const cells = [at - u - v, at - v, at, at - u];
      quads.push(...(inside[at] ? cells : cells.reverse()).map(vertex));
    }
  }
  return { quads, corners };
}

/** Taubin's two steps smooth without shrinking. No vertex leaves its cell, so sheets survive. */
function relax(corners: readonly number[], quads: readonly number[]): Float32Array {
  const points = Float32Array.from(corners);
  const degree = new Uint8Array(points.length / 3);
  for (const index of quads) degree[index] += 2;
  for (let round = 0; round < 2 * RELAXATION_ROUNDS; round++) {
    const sums = new Float32Array(points.length);
    for (let n = 0; n < quads.length; n++) {
      const [a, b] = [3 * quads[n], 3 * quads[n % 4 === 3 ? n - 3 : n + 1]];
      for (let c = 0; c < 3; c++) {
        sums[a + c] += points[b + c];
        sums[b + c] += points[a + c];
      }
    }
    const rate = round % 2 ? -0.65 : 0.63;
    for (let n = 0; n < points.length; n++) {
      const moved = points[n] + rate * (sums[n] / degree[(n / 3) | 0] - points[n]);
      points[n] = Math.max(corners[n] - 0.4, Math.min(corners[n] + 0.4, moved));
    }
  }
  return points;
}

/** A closed surface by constrained surface nets (Gibson 1998). */
export function surfaceOf(mask: Mask): Mesh {
  const { quads, corners } = boundaryFaces(mask);
  const points = relax(corners, quads);
  for (let n = 0; n < points.length; n += 3) {
    points.set(transformPoint(mask.grid.affine, [points[n], points[n + 1], points[n + 2]]), n);
  }
  const order = determinant(mask.grid.affine) > 0 ? [0, 1, 2, 0, 2, 3] : [0, 2, 1, 0, 3, 2];
  const triangles = new Uint32Array((quads.length / 4) * 6);
  for (let n = 0; n < triangles.length; n++) triangles[n] = quads[4 * ((n / 6) | 0) + order[n % 6]];
  return { points, triangles };
}

export function vertexNormals({ points: p, triangles }: Mesh): Float32Array {
  const normals = new Float32Array(p.length);
  for (let n = 0; n < triangles.length; n += 3) {
    const [a, b, c] = [3 * triangles[n], 3 * triangles[n + 1], 3 * triangles[n + 2]];
    for (const axis of AXES) {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      const area =
        (p[b + u] - p[a + u]) * (p[c + v] - p[a + v]) -
        (p[b + v] - p[a + v]) * (p[c + u] - p[a + u]);
      normals[a + axis] += area;
      normals[b + axis] += area;
      normals[c + axis] += area;
    }
  }
  for (let n = 0; n < normals.length; n += 3) {
    const length = Math.hypot(normals[n], normals[n + 1], normals[n + 2]) || 1;
    for (const axis of AXES) normals[n + axis] /= length;
  }
  return normals;
}
