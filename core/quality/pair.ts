import { AXES, column, perAxis, type Vec3 } from '../geometry/affine.ts';
import { voxelSizeMm, type Grid } from '../geometry/grid.ts';
import { boxOfMask } from '../mask.ts';
import { Problem } from '../problem.ts';
import { quantile } from '../sampling.ts';
import { frameOf, type Volume } from '../volume.ts';

/**
 * Two images cut to the box around a mask and stored as coronal sections, one after another.
 * Both have their background at 0, and the image has the reference's mean.
 */
export interface Pair {
  dims: Vec3;
  voxelMm: Vec3;
  image: Float32Array;
  reference: Float32Array;
  inside: Uint8Array;
  mean: number;
  /** The reference's brightest value, but for outliers. */
  peak: number;
}

const BACKGROUND_QUANTILE = 0.05;
const PEAK_QUANTILE = 0.999;

/** The array axes, with the one that runs most nearly from back to front last. */
function coronalOrder(grid: Grid): number[] {
  const sizes = voxelSizeMm(grid);
  const forwards = AXES.map((axis) => Math.abs(column(grid.affine, axis)[1]) / sizes[axis]);
  const last = forwards.indexOf(Math.max(...forwards));
  return [...AXES.filter((axis) => axis !== last), last];
}

/** The two volumes and the mask share a grid. Missing values count as background. */
export function pairOf(image: Volume, reference: Volume, mask: Uint8Array): Pair {
  const { grid } = reference;
  const box = boxOfMask(grid.dims, mask);
  if (!box) throw new Problem('The mask is empty.', 'Give one that lies on the brain.');
  const { min, max } = box;
  const order = coronalOrder(grid);
  const strides = [1, grid.dims[0], grid.dims[0] * grid.dims[1]];
  const dims = perAxis((axis) => max[order[axis]] - min[order[axis]] + 1);
  const [di, dj, dk] = order.map((axis) => strides[axis]);
  const first = min[0] + min[1] * strides[1] + min[2] * strides[2];
  const inside = new Uint8Array(dims[0] * dims[1] * dims[2]);

  const cut = (volume: Volume): [Float32Array, number] => {
    const [data, { slope }] = [frameOf(volume, 0), volume.scale];
    const background = quantile(data, slope > 0 ? BACKGROUND_QUANTILE : 1 - BACKGROUND_QUANTILE);
    const values = new Float32Array(inside.length);
    let [at, sum, count] = [0, 0, 0];
    for (let k = 0; k < dims[2]; k++) {
      for (let j = 0; j < dims[1]; j++) {
        for (let i = 0, from = first + j * dj + k * dk; i < dims[0]; i++, at++, from += di) {
          if (!mask[from]) continue;
          const value = (data[from] - background) * slope;
          if (Number.isFinite(value)) sum += values[at] = value;
          inside[at] = 1;
          count++;
        }
      }
    }
    return [values, sum / count];
  };
  const [[a, imageMean], [b, mean]] = [cut(image), cut(reference)];
  const peak = quantile(b, PEAK_QUANTILE, inside);
  if (!(mean > 0 && peak > 0)) {
    throw new Problem('The reference is blank inside the mask.', 'Check that the mask lies on it.');
  }
  const gain = imageMean > 0 ? mean / imageMean : 0;
  for (let at = 0; at < a.length; at++) a[at] *= gain;
  const sizes = voxelSizeMm(grid);
  const voxelMm = perAxis((axis) => sizes[order[axis]]);
  return { dims, voxelMm, image: a, reference: b, inside, mean, peak };
}
