import { invert, type Affine } from '../geometry/affine.ts';
import { voxelCount } from '../geometry/grid.ts';
import type { Mapping, Warp } from '../transform/transform.ts';
import { pixelToWorld, type Raster } from './raster.ts';

/** Moves a row of points in place. They lie x, y, z, one after another. */
type RowMover = (points: Float64Array) => void;

function affineMover(m: Affine): RowMover {
  return (points) => {
    for (let n = 0; n < points.length; n += 3) {
      const x = points[n];
      const y = points[n + 1];
      const z = points[n + 2];
      points[n] = m[0] * x + m[4] * y + m[8] * z + m[12];
      points[n + 1] = m[1] * x + m[5] * y + m[9] * z + m[13];
      points[n + 2] = m[2] * x + m[6] * y + m[10] * z + m[14];
    }
  };
}

/** What `pointMapper` does for one point, without the allocations that a slice cannot afford. */
function warpMover({ grid, shiftsMm: s }: Warp): RowMover {
  const [m, size] = [invert(grid.affine), voxelCount(grid)];
  const [nx, ny, nz] = grid.dims;
  return (points) => {
    for (let n = 0; n < points.length; n += 3) {
      const x = points[n];
      const y = points[n + 1];
      const z = points[n + 2];
      const u = m[0] * x + m[4] * y + m[8] * z + m[12];
      const v = m[1] * x + m[5] * y + m[9] * z + m[13];
      const w = m[2] * x + m[6] * y + m[10] * z + m[14];
      if (u < -0.5 || v < -0.5 || w < -0.5 || u >= nx - 0.5 || v >= ny - 0.5 || w >= nz - 0.5)
        continue;
      const di = u > 0 && u < nx - 1 ? 1 : 0;
      const dj = v > 0 && v < ny - 1 ? nx : 0;
      const dk = w > 0 && w < nz - 1 ? nx * ny : 0;
      const a = u - (u | 0);
      const b = v - (v | 0);
      const c = w - (w | 0);
      let at = (u | 0) + nx * ((v | 0) + ny * (w | 0));
      for (let axis = 0; axis < 3; axis++, at += size) {
        const near = bilinear(s, at, di, dj, a, b);
        points[n + axis] += near + (bilinear(s, at + dk, di, dj, a, b) - near) * c;
      }
    }
  };
}

/** The sampler's twin: images of other types would make that one slow for the shifts. */
function bilinear(
  s: Float32Array,
  at: number,
  di: number,
  dj: number,
  a: number,
  b: number,
): number {
  return (
    (s[at] * (1 - a) + s[at + di] * a) * (1 - b) + (s[at + dj] * (1 - a) + s[at + dj + di] * a) * b
  );
}

/** Gives, for a row of the pixels from `left` on, where a mapping carries their centres. */
export function rowMapper(
  raster: Raster,
  mapping: Mapping,
  [left, count]: [number, number],
): (y: number) => Float64Array {
  const movers = [pixelToWorld(raster), ...mapping].map((step) =>
    Array.isArray(step) ? affineMover(step) : warpMover(step),
  );
  const points = new Float64Array(3 * count);
  return (y) => {
    for (let n = 0; n < count; n++) {
      points[3 * n] = left + n;
      points[3 * n + 1] = y;
      points[3 * n + 2] = 0;
    }
    for (const move of movers) move(points);
    return points;
  };
}
