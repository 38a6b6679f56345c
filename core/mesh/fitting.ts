import { mat4, vec4 } from 'gl-matrix';
import type { Marched } from './marching.ts';
import type { Mesh } from './surface.ts';

const MOST_STEP = 0.35;
const MOST_ROUNDS = 8;
/** Of the volume. A step misses by about a tenth of what it adds. */
const LAST_STEP = 0.05;

/** The volume, its first moments along the three axes, and the area. */
function measure({ points: p, triangles: t }: Mesh): number[] {
  let volume = 0,
    mx = 0,
    my = 0,
    mz = 0,
    area = 0;
  for (let n = 0; n < t.length; n += 3) {
    const a = 3 * t[n],
      b = 3 * t[n + 1],
      c = 3 * t[n + 2];
    const x = p[a],
      y = p[a + 1],
      z = p[a + 2];
    const ux = p[b] - x,
      uy = p[b + 1] - y,
      uz = p[b + 2] - z;
    const vx = p[c] - x,
      vy = p[c + 1] - y,
      vz = p[c + 2] - z;
    const nx = uy * vz - uz * vy,
      ny = uz * vx - ux * vz,
      nz = ux * vy - uy * vx;
    const cone = nx * x + ny * y + nz * z;
    volume += cone;
    mx += cone * (3 * x + ux + vx);
    my += cone * (3 * y + uy + vy);
    mz += cone * (3 * z + uz + vz);
    area += Math.sqrt(nx * nx + ny * ny + nz * nz);
  }
  return [volume / 6, mx / 24, my / 24, mz / 24, area / 2];
}

/** Fills in the unit normals. Returns how the volume and its moments answer a step of 1, x, y or z along them. */
function response({ points: p, rings }: Marched, normals: Float32Array, area: number): number[] {
  let w = 0,
    wx = 0,
    wy = 0,
    wz = 0,
    xx = 0,
    xy = 0,
    xz = 0,
    yy = 0,
    yz = 0,
    zz = 0;
  for (let n = 0, r = 0; n < p.length; n += 3, r += 4) {
    const a = 3 * rings[r],
      b = 3 * rings[r + 1],
      c = 3 * rings[r + 2],
      d = 3 * rings[r + 3];
    const ux = p[a] - p[c],
      uy = p[a + 1] - p[c + 1],
      uz = p[a + 2] - p[c + 2];
    const vx = p[b] - p[d],
      vy = p[b + 1] - p[d + 1],
      vz = p[b + 2] - p[d + 2];
    const nx = uy * vz - uz * vy,
      ny = uz * vx - ux * vz,
      nz = ux * vy - uy * vx;
    const length = Math.sqrt(nx * nx + ny * ny + nz * nz) + 1e-12;
    const inverse = 1 / length;
    normals[n] = nx * inverse;
    normals[n + 1] = ny * inverse;
    normals[n + 2] = nz * inverse;
    const x = length * p[n],
      y = length * p[n + 1],
      z = length * p[n + 2];
    w += length;
    wx += x;
    wy += y;
    wz += z;
    xx += x * p[n];
    xy += x * p[n + 1];
    xz += x * p[n + 2];
    yy += y * p[n + 1];
    yz += y * p[n + 2];
    zz += z * p[n + 2];
  }
  return [w, wx, wy, wz, wx, xx, xy, xz, wy, xy, yy, yz, wz, xz, yz, zz].map(
    (sum) => (sum * area) / w,
  );
}

function stepOut(p: Float32Array, normals: Float32Array, [a, bx, by, bz]: number[]): void {
  for (let n = 0; n < p.length; n += 3) {
    const wanted = a + bx * p[n] + by * p[n + 1] + bz * p[n + 2];
    const step = wanted > MOST_STEP ? MOST_STEP : wanted < -MOST_STEP ? -MOST_STEP : wanted;
    p[n] += step * normals[n];
    p[n + 1] += step * normals[n + 1];
    p[n + 2] += step * normals[n + 2];
  }
}

/**
 * Smoothing shrinks a shape, its thin parts most. Newton's method gives it back the volume and the
 * centre of its mask, by steps along the normals that are a linear function of the place.
 */
export function fitToMask(mesh: Marched, normals: Float32Array): void {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const held = measure(mesh);
    const matrix = response(mesh, normals, held[4]);
    const lacking = mesh.moments.map((value, n) => value - held[n]);
    const isLast = Math.abs(lacking[0]) < LAST_STEP * mesh.moments[0];
    if (!mat4.invert(matrix, matrix)) return;
    vec4.transformMat4(lacking, lacking, matrix);
    stepOut(mesh.points, normals, lacking);
    if (isLast) return;
  }
}
