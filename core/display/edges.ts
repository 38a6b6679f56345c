import { compose, scaleAndShift } from '../geometry/affine.ts';
import { voxelSizeMm, type Grid } from '../geometry/grid.ts';
import type { VoxelArray } from '../volume.ts';
import { blend } from './colourmaps.ts';
import { pixelAt, planeAxes, type Raster, type Rect } from './raster.ts';
import { linearSampler } from './sampling.ts';

/** An image's edges as thin lines: Canny's, where the slope along the gradient peaks. */
export interface EdgeCoat {
  kind: 'edges';
  grid: Grid;
  data: VoxelArray;
  /** Edges are drawn only in and just around it. */
  mask: { grid: Grid; data: VoxelArray } | null;
  /** The slope, in stored values per millimetre, from which an edge begins to show. */
  leastSlope: number;
  colour: number;
}

const MARGIN = 6;

/** A raster of voxel-sized cells that stay put in the world, so that panning moves no edge. */
function cellsUnder(raster: Raster, grid: Grid): { cells: Raster; step: number; from: number[] } {
  const pixelMm = Math.abs(raster.affine[planeAxes(raster)[0]]);
  const step = Math.max(1, Math.min(...voxelSizeMm(grid)) / pixelMm);
  const [x, y] = pixelAt(raster, [0, 0, 0]).map((at) => (at % step) - (MARGIN + 1) * step);
  const [width, height] = [raster.width - x, raster.height - y].map(
    (length) => Math.ceil(length / step) + MARGIN,
  );
  const affine = compose(raster.affine, scaleAndShift([step, step, 1], [x, y, 0]));
  return { cells: { width, height, affine }, step, from: [x, y] };
}

/** The slice, blurred twice by 1 2 1 along each side: a sigma of one cell. */
function softSlice(cells: Raster, grid: Grid, data: VoxelArray): Float64Array {
  const { width, height } = cells;
  let [values, spare] = [0, 1].map(() => new Float64Array(width * height));
  const sample = linearSampler(cells, grid, data, [0, width]);
  for (let y = 0; y < height; y++) sample(y, values.subarray(y * width, (y + 1) * width));
  for (const d of [1, 1, width, width]) {
    for (let n = d; n < values.length - d; n++)
      spare[n] = (values[n - d] + 2 * values[n] + values[n + d]) / 4;
    [values, spare] = [spare, values];
  }
  return values;
}

/** At each cell, the second derivative along the gradient, and how strongly an edge would show. */
function measureEdges(cells: Raster, coat: EdgeCoat): [Float64Array, Float64Array] {
  const f = softSlice(cells, coat.grid, coat.data);
  const inside = coat.mask && softSlice(cells, coat.mask.grid, coat.mask.data);
  const least = coat.leastSlope * Math.abs(cells.affine[planeAxes(cells)[0]]);
  const [bend, strength] = [0, 1].map(() => new Float64Array(f.length));
  const w = cells.width;
  for (let n = w + 1; n < f.length - w - 1; n++) {
    const gx = (f[n + 1] - f[n - 1]) / 2;
    const gy = (f[n + w] - f[n - w]) / 2;
    const square = gx * gx + gy * gy;
    if (!(square > 0)) continue;
    const gxx = f[n + 1] - 2 * f[n] + f[n - 1];
    const gyy = f[n + w] - 2 * f[n] + f[n - w];
    const gxy = (f[n + w + 1] - f[n + w - 1] - f[n - w + 1] + f[n - w - 1]) / 4;
    bend[n] = (gx * gx * gxx + 2 * gx * gy * gxy + gy * gy * gyy) / square;
    if (inside && !(inside[n] > 0.02)) continue;
    // The bend also passes 0 where the slope is least, between two edges. There it rises.
    const rises =
      gx * (f[n + 2] - f[n - 2] - 4 * gx) + gy * (f[n + 2 * w] - f[n - 2 * w] - 4 * gy) > 0;
    if (!rises) strength[n] = Math.max(0, Math.min(1, (2 * Math.sqrt(square)) / least - 2));
  }
  return [bend, strength];
}

export function drawEdges(pixels: Int32Array, raster: Raster, rect: Rect, coat: EdgeCoat): void {
  const { cells, step, from } = cellsUnder(raster, coat.grid);
  const [bend, strength] = measureEdges(cells, coat);
  const w = cells.width;
  for (let y = rect.top; y < rect.bottom; y++) {
    const v = (y + 0.5 - from[1]) / step - 0.5;
    const t = v - (v | 0);
    for (let x = rect.left, at = y * raster.width + x; x < rect.right; x++, at++) {
      const u = (x + 0.5 - from[0]) / step - 0.5;
      const n = (u | 0) + w * (v | 0);
      const shown = Math.max(strength[n], strength[n + 1], strength[n + w], strength[n + w + 1]);
      if (shown === 0) continue;
      const s = u - (u | 0);
      const [upper, lower] = [bend[n + 1] - bend[n], bend[n + w + 1] - bend[n + w]];
      const [above, below] = [bend[n] + upper * s, bend[n + w] + lower * s];
      const [dx, dy] = [upper + (lower - upper) * t, below - above];
      const pixelsAway = (step * Math.abs(above + dy * t)) / Math.sqrt(dx * dx + dy * dy);
      if (pixelsAway < 1)
        pixels[at] = blend(pixels[at], coat.colour, (256 * shown * (1 - pixelsAway ** 2)) | 0);
    }
  }
}
