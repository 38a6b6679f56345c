import type { Grid } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';
import type { Mapping } from '../transform/transform.ts';
import type { Scale, VoxelArray } from '../volume.ts';
import { blend, pixelOf } from './colourmaps.ts';
import type { Range } from './contrast.ts';
import { drawEdges, type EdgeCoat } from './edges.ts';
import { pixelToWorld, planeAxes, type Raster, type Rect } from './raster.ts';
import { linearSampler, mappedSampler, nearestSampler, type RowSampler } from './sampling.ts';
import { drawWarpGrid, type GridCoat } from './warp-grid.ts';

export interface ImageCoat {
  kind: 'image';
  grid: Grid;
  data: VoxelArray;
  scale: Scale;
  range: Range;
  ramp: Int32Array;
  opacity: number;
  interpolate: boolean;
  /** Values up to the low end of the range let the layers below show. */
  clearBelow: boolean;
  /** Carries the slice's points to the image, if that lies in another space. */
  mapping?: Mapping;
  /** Only every other square of a checkerboard is drawn. */
  squares?: { sideMm: number; parity: 0 | 1 };
}

export interface LabelCoat {
  kind: 'labels';
  grid: Grid;
  ids: LabelArray;
  /** Ids that are drawn as another, such as their group. No outline parts those of one. */
  drawnAs?: ReadonlyMap<number, number>;
  /** 0 hides the label. */
  colourOf: (id: number) => number;
  fillOpacity: number;
  outlineOpacity: number;
}

/** One layer, with all that is needed to draw it. */
export type Coat = ImageCoat | LabelCoat | EdgeCoat | GridCoat;

export const BACKGROUND = pixelOf([0, 0, 0]);

function imageSampler(raster: Raster, span: [number, number], coat: ImageCoat): RowSampler {
  const { grid, data, mapping, squares } = coat;
  const sample = mapping
    ? mappedSampler(raster, grid, data, span, mapping)
    : coat.interpolate
      ? linearSampler(raster, grid, data, span)
      : nearestSampler(raster, grid, data, span, NaN);
  if (!squares) return sample;
  const [m, [across, up]] = [pixelToWorld(raster), planeAxes(raster)];
  return (y, row) => {
    sample(y, row);
    const rank = Math.floor((m[4 + up] * y + m[12 + up]) / squares.sideMm);
    for (let n = 0; n < row.length; n++) {
      const file = Math.floor((m[across] * (span[0] + n) + m[12 + across]) / squares.sideMm);
      if (((rank + file) & 1) !== squares.parity) row[n] = NaN;
    }
  };
}

function drawImage(pixels: Int32Array, raster: Raster, rect: Rect, coat: ImageCoat): void {
  const { scale, range, ramp, clearBelow } = coat;
  const count = rect.right - rect.left;
  const sample = imageSampler(raster, [rect.left, count], coat);
  const perUnit = 255 / (range[1] - range[0] || Number.EPSILON);
  const [gain, shift] = [scale.slope * perUnit, (scale.intercept - range[0]) * perUnit];
  const weight = Math.round(256 * coat.opacity);
  const lowest = clearBelow ? 0 : -Infinity;
  const row = new Float64Array(count);
  for (let y = rect.top; y < rect.bottom; y++) {
    sample(y, row);
    for (let n = 0, at = y * raster.width + rect.left; n < count; n++, at++) {
      const place = row[n] * gain + shift;
      if (!(place > lowest && place < Infinity)) continue;
      const colour = ramp[place <= 0 ? 0 : place >= 255 ? 255 : (place + 0.5) | 0];
      pixels[at] = weight === 256 ? colour : blend(pixels[at], colour, weight);
    }
  }
}

function labelSampler(raster: Raster, span: [number, number], coat: LabelCoat): RowSampler {
  const { grid, ids, drawnAs } = coat;
  const sample = nearestSampler(raster, grid, ids, span, 0);
  if (!drawnAs) return sample;
  return (y, row) => {
    sample(y, row);
    for (let n = 0, id = 0, drawn = 0; n < row.length; n++) {
      if (row[n] !== id) drawn = drawnAs.get((id = row[n])) ?? id;
      row[n] = drawn;
    }
  };
}

function drawLabels(pixels: Int32Array, raster: Raster, rect: Rect, coat: LabelCoat): void {
  // An outline pixel has a neighbour of another id, so rows reach one pixel past each side.
  const count = rect.right - rect.left + 2;
  const sample = labelSampler(raster, [rect.left - 1, count], coat);
  const [fill, outline] = [coat.fillOpacity, coat.outlineOpacity].map((o) => Math.round(256 * o));
  let [above, row, below] = [0, 1, 2].map(() => new Float64Array(count));
  sample(rect.top - 1, row);
  sample(rect.top, below);
  let [lastId, colour] = [0, 0];
  for (let y = rect.top; y < rect.bottom; y++) {
    [above, row, below] = [row, below, above];
    sample(y + 1, below);
    for (let n = 1, at = y * raster.width + rect.left; n < count - 1; n++, at++) {
      const id = row[n];
      if (id === 0) continue;
      if (id !== lastId) [lastId, colour] = [id, coat.colourOf(id)];
      if (colour === 0) continue;
      const inside = row[n - 1] === id && row[n + 1] === id && above[n] === id && below[n] === id;
      pixels[at] = blend(pixels[at], colour, inside ? fill : outline);
    }
  }
}

/** Draws the layers, bottom first, into part of a picture. Each is cut on its own grid. */
export function composite(
  pixels: Int32Array,
  raster: Raster,
  rect: Rect,
  coats: readonly Coat[],
): void {
  for (let y = rect.top; y < rect.bottom; y++) {
    pixels.fill(BACKGROUND, y * raster.width + rect.left, y * raster.width + rect.right);
  }
  for (const coat of coats) {
    if (coat.kind === 'image') drawImage(pixels, raster, rect, coat);
    else if (coat.kind === 'labels') drawLabels(pixels, raster, rect, coat);
    else if (coat.kind === 'edges') drawEdges(pixels, raster, rect, coat);
    else drawWarpGrid(pixels, raster, rect, coat);
  }
}
