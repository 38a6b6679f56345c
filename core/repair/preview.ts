import type { ImageCoat, LabelCoat } from '../display/composite.ts';
import { pixelToVoxel, pixelToWorld, type Raster } from '../display/raster.ts';
import { trilinear } from '../display/sampling.ts';
import { compose, invert } from '../geometry/affine.ts';
import type { Grid } from '../geometry/grid.ts';

type LayerCoat = ImageCoat | LabelCoat;

/** One slice of a layer on the voxels of another grid, at the cost of the picture's pixels. */
export function sliceOnGrid(coat: LayerCoat, onto: Grid, raster: Raster): LayerCoat {
  const { width, height } = raster;
  const [m, t] = [pixelToVoxel(raster, onto), compose(invert(coat.grid.affine), onto.affine)];
  const [nx, ny, nz] = coat.grid.dims;
  const isImage = coat.kind === 'image';
  const values = new Float64Array(width * height).fill(isImage ? NaN : 0);
  const place = isImage ? (index: number): number => index : Math.round;
  const [source, empty] = isImage
    ? [coat.data, -coat.scale.intercept / coat.scale.slope]
    : [coat.ids, 0];
  for (let at = 0; at < values.length; at++) {
    const [x, y] = [at % width, Math.floor(at / width)];
    const voxel = [0, 1, 2].map((a) => Math.floor(m[a] * x + m[4 + a] * y + m[12 + a] + 0.5));
    if (voxel.some((index, a) => index < 0 || index >= onto.dims[a])) continue;
    const [i, j, k] = voxel;
    const [u, v, w] = [0, 1, 2].map((a) =>
      place(t[a] * i + t[4 + a] * j + t[8 + a] * k + t[12 + a]),
    );
    const value = trilinear(source, nx, ny, nz, u, v, w);
    values[at] = Number.isNaN(value) ? empty : value;
  }
  const grid: Grid = { dims: [width, height, 1], affine: pixelToWorld(raster) };
  return isImage
    ? { ...coat, grid, data: values }
    : { ...coat, grid, ids: new Uint32Array(values) };
}
