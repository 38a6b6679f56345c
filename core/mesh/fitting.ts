import { mat4, vec4 } from 'gl-matrix';
import { wordsOf } from '../labels/runs.ts';
import type { Mask } from './mask.ts';
import { areaNormals, lengthAt } from './normals.ts';
import type { Mesh } from './surface.ts';

/** A volume and its first moments along the three axes, in voxels. */
type Moments = [number, number, number, number];

const MOST_STEP = 0.35;
const MOST_ROUNDS = 6;

function momentsOfMask({ grid, inside }: Mask): Moments {
  const [[nx, ny, nz], words] = [grid.dims, wordsOf(inside)];
  const moments: Moments = [0, 0, 0, 0];
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      let count = 0;
      for (let i = 0; i < nx; i++, at++) {
        if ((at & 3) === 0 && i + 4 <= nx && words[at >> 2] === 0) {
          i += 3;
          at += 3;
        } else if (inside[at]) {
          count++;
          moments[1] += i;
        }
      }
      moments[0] += count;
      moments[2] += j * count;
      moments[3] += k * count;
    }
  }
  return moments;
}

/** Moves a mesh along its normals by a linear function of the place. True once that changed little. */
function stepTowards(mesh: Mesh, wanted: Moments): boolean {
  const [{ points: p }, held] = [mesh, new Float64Array(4)];
  const normals = areaNormals(mesh, held);
  const [m, terms] = [new Float64Array(16), Float64Array.of(1, 0, 0, 0)];
  for (let n = 0; n < p.length; n += 3) {
    const length = lengthAt(normals, n);
    for (let c = 0; c < 3; c++) {
      normals[n + c] /= length;
      terms[c + 1] = p[n + c];
    }
    for (let row = 0; row < 4; row++) {
      const weight = (terms[row] * length) / 6;
      for (let column = 0; column <= row; column++) m[4 * row + column] += weight * terms[column];
    }
  }
  const whole = Array.from(m, (value, n) => (n % 4 > n >> 2 ? m[4 * (n % 4) + (n >> 2)] : value));
  const inverse = mat4.invert(whole, whole);
  if (!inverse) return true;
  const lacking = wanted.map((value, n) => value - held[n]);
  const [a, bx, by, bz] = vec4.transformMat4(lacking, lacking, inverse);
  for (let n = 0; n < p.length; n += 3) {
    const step = Math.max(
      -MOST_STEP,
      Math.min(MOST_STEP, a + bx * p[n] + by * p[n + 1] + bz * p[n + 2]),
    );
    for (let c = n; c < n + 3; c++) p[c] += step * normals[c];
  }
  // What a step misses by goes with the square of what it adds.
  return Math.abs(wanted[0] - held[0]) < 0.08 * wanted[0];
}

/** Smoothing shrinks a shape, its thin parts most. Newton's method gives it the mask's volume and centre. */
export function fitToMask(mesh: Mesh, mask: Mask): void {
  const wanted = momentsOfMask(mask);
  for (let round = 0; round < MOST_ROUNDS; round++) if (stepTowards(mesh, wanted)) return;
}
