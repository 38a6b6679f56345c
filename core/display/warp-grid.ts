import type { Mapping } from '../transform/transform.ts';
import { blend } from './colourmaps.ts';
import { planeAxes, type Raster, type Rect } from './raster.ts';
import { rowMapper } from './warping.ts';

/** Lines that are straight and evenly spaced once the mapping has carried them. */
export interface GridCoat {
  kind: 'grid';
  mapping: Mapping;
  spacingMm: number;
  colour: number;
}

export function drawWarpGrid(
  pixels: Int32Array,
  raster: Raster,
  rect: Rect,
  { mapping, spacingMm, colour }: GridCoat,
): void {
  const count = rect.right - rect.left;
  const [across, up] = planeAxes(raster);
  const pixelsPerCell = spacingMm / Math.abs(raster.affine[across]);
  const carried = rowMapper(raster, mapping, [rect.left, count]);
  for (let y = rect.top; y < rect.bottom; y++) {
    const points = carried(y);
    for (let n = 0, at = y * raster.width + rect.left; n < count; n++, at++) {
      const u = points[3 * n + across] / spacingMm;
      const v = points[3 * n + up] / spacingMm;
      const cells = Math.min(Math.abs(u - Math.round(u)), Math.abs(v - Math.round(v)));
      const cover = 1 - cells * pixelsPerCell;
      if (cover > 0) pixels[at] = blend(pixels[at], colour, (170 * cover) | 0);
    }
  }
}
