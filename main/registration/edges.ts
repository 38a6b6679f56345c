import { AXES, column, perAxis, scaleAndShift } from '../../core/geometry/affine.ts';
import { voxelCount, voxelSizeMm, type Grid } from '../../core/geometry/grid.ts';
import type { Context } from '../../native/control.ts';
import { FEATURES } from '../../native/matching.ts';
import { filterByTaps } from '../../native/sampling.ts';
import { widened, type Pictures } from './pictures.ts';
import { tapsAround, valuesOn } from './pyramid.ts';

/** The entries xx, yy, xy, xz and yz of the unit gradient's outer product, less its trace. */
function outerProducts({ dims: [nx, ny, nz] }: Grid, values: Float32Array): Float32Array {
  const [size, slice] = [values.length, nx * ny];
  const products = new Float32Array(FEATURES * size);
  for (let n = slice; n < slice * (nz - 1); n++) {
    const x = values[n + 1] - values[n - 1];
    const y = values[n + nx] - values[n - nx];
    const z = values[n + slice] - values[n - slice];
    const square = x * x + y * y + z * z;
    if (!(square > 0)) continue;
    // An edge counts by how it compares with the brightness there, which shading does not change.
    const floor = 0.1 * (values[n] || 0) + 0.01;
    const scale = 1 / (square + floor * floor);
    products[n] = (x * x - square / 3) * scale;
    products[size + n] = (y * y - square / 3) * scale;
    products[2 * size + n] = x * y * scale;
    products[3 * size + n] = x * z * scale;
    products[4 * size + n] = y * z * scale;
  }
  return products;
}

/** The mean direction of the edges in each voxel of a cubic RAS grid, found at twice its fineness. */
export function edgeDirections(pictures: Pictures, grid: Grid, context: Context): Float32Array {
  const [cellMm, originMm] = [voxelSizeMm(grid)[0], column(grid.affine, 3)];
  const fineMm = cellMm / 2;
  const { min, max } = widened(pictures.subject.region.boxMm, 2 * cellMm);
  const fine: Grid = {
    dims: perAxis((a) => Math.ceil((max[a] - min[a]) / fineMm) + 1),
    affine: scaleAndShift([fineMm, fineMm, fineMm], min),
  };
  const products = outerProducts(fine, valuesOn(fine, [], pictures.at(fineMm)[0], NaN, context));
  const sigma = 1.2;
  const taps = AXES.map((a) => {
    const centres = Array.from(
      { length: grid.dims[a] },
      (_, n) => 2 * n + (originMm[a] - min[a]) / fineMm,
    );
    const found = tapsAround(centres, fine.dims[a], 2.5 * sigma, (d) =>
      Math.exp(-0.5 * (d / sigma) ** 2),
    );
    const isInside = (n: number): boolean => centres[n] >= 0 && centres[n] < fine.dims[a];
    const weights = found.weights.map((w, n) => (isInside(Math.floor(n / found.width)) ? w : 0));
    return { ...found, weights };
  });
  const [from, to] = [voxelCount(fine), voxelCount(grid)];
  const features = new Float32Array(FEATURES * to);
  for (let f = 0; f < FEATURES; f++) {
    const part = products.subarray(f * from, (f + 1) * from);
    filterByTaps(fine.dims, part, taps, features.subarray(f * to, (f + 1) * to), context);
  }
  return features;
}
