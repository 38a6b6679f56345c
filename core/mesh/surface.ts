import { determinant, type Affine } from '../geometry/affine.ts';
import { fitToMask } from './fitting.ts';
import { marchCubes, type Marched } from './marching.ts';
import type { Mask } from './mask.ts';

/** Points in RAS millimetres. Triangles wind anticlockwise seen from outside. */
export interface Mesh {
  points: Float32Array;
  triangles: Uint32Array;
}

const ROUNDS = 3;
/** No vertex is smoothed farther than this share of a voxel, so a sheet of one voxel keeps some depth. */
const LEASH = 0.35;

/** Draws each vertex towards its four neighbours. Half of a sum of two distances clamps without a branch. */
function relax({ points: p, rings }: Marched, start: Float32Array): void {
  start.set(p);
  for (let round = 0; round < ROUNDS; round++) {
    for (let n = 0, r = 0; r < rings.length; r += 4) {
      const a = 3 * rings[r],
        b = 3 * rings[r + 1],
        c = 3 * rings[r + 2],
        d = 3 * rings[r + 3];
      for (let axis = 0; axis < 3; axis++, n++) {
        const shift = (p[a + axis] + p[b + axis] + p[c + axis] + p[d + axis]) / 4 - start[n];
        p[n] = start[n] + (Math.abs(shift + LEASH) - Math.abs(shift - LEASH)) / 2;
      }
    }
  }
}

export const rewound = (triangles: Uint32Array): Uint32Array =>
  triangles.map((_, n) => triangles[n + [0, 1, -1][n % 3]]);

/** From voxel indices to the world, in place. A left-handed grid would turn the faces inwards. */
export function placeMesh(mesh: Mesh, m: Affine): Mesh {
  const { points, triangles } = mesh;
  const [xi, yi, zi, , xj, yj, zj, , xk, yk, zk, , x, y, z] = m;
  for (let n = 0; n < points.length; n += 3) {
    const i = points[n],
      j = points[n + 1],
      k = points[n + 2];
    points[n] = xi * i + xj * j + xk * k + x;
    points[n + 1] = yi * i + yj * j + yk * k + y;
    points[n + 2] = zi * i + zj * j + zk * k + z;
  }
  for (let n = determinant(m) < 0 ? 0 : Infinity; n < triangles.length; n += 3) {
    const second = triangles[n + 1];
    triangles[n + 1] = triangles[n + 2];
    triangles[n + 2] = second;
  }
  return mesh;
}

/** A smooth, closed surface with the volume and the centre of a mask whose rim is empty. */
export function surfaceOf(mask: Mask): Mesh {
  const mesh = marchCubes(mask);
  const { points, triangles } = mesh;
  const scratch = new Float32Array(points.length);
  relax(mesh, scratch);
  if (triangles.length > 0) fitToMask(mesh, scratch);
  return placeMesh({ points, triangles }, mask.grid.affine);
}
