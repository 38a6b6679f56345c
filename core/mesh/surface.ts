import { determinant, type Affine } from '../geometry/affine.ts';
import { fitToMask } from './fitting.ts';
import { marchCubes } from './marching.ts';
import type { Mask } from './mask.ts';

/** Points in RAS millimetres. Triangles wind anticlockwise seen from outside. */
export interface Mesh {
  points: Float32Array;
  triangles: Uint32Array;
}

const ROUNDS = 4;
const RATE = 0.9;
/** No vertex is smoothed farther than this share of a voxel, so a sheet of one voxel keeps some depth. */
const LEASH = 0.35;

/** Draws each vertex towards its neighbours. In a closed mesh, each follows it in just one triangle. */
function relax({ points, triangles }: Mesh): void {
  const [start, sums] = [points.slice(), new Float32Array((4 * points.length) / 3)];
  for (let round = 0; round < ROUNDS; round++) {
    for (let n = 0; n < triangles.length; n += 3) {
      for (let corner = 0, from = triangles[n + 2]; corner < 3; corner++) {
        const to = triangles[n + corner];
        sums[4 * from] += points[3 * to];
        sums[4 * from + 1] += points[3 * to + 1];
        sums[4 * from + 2] += points[3 * to + 2];
        sums[4 * from + 3]++;
        from = to;
      }
    }
    for (let n = 0, at = 0; at < sums.length; at += 4) {
      const weight = RATE / sums[at + 3];
      for (let c = 0; c < 3; c++, n++) {
        const shift = (1 - RATE) * points[n] + weight * sums[at + c] - start[n];
        points[n] = start[n] + (shift > LEASH ? LEASH : shift < -LEASH ? -LEASH : shift);
      }
    }
    sums.fill(0);
  }
}

/** From voxel indices to the world, in place. A left-handed grid would turn the faces inwards. */
export function placeMesh(mesh: Mesh, m: Affine): Mesh {
  const { points, triangles } = mesh;
  for (let n = 0; n < points.length; n += 3) {
    const i = points[n],
      j = points[n + 1],
      k = points[n + 2];
    for (let c = 0; c < 3; c++) points[n + c] = m[c] * i + m[4 + c] * j + m[8 + c] * k + m[12 + c];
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
  if (mesh.triangles.length === 0) return mesh;
  relax(mesh);
  fitToMask(mesh, mask);
  return placeMesh(mesh, mask.grid.affine);
}
