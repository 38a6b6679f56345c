import { BACKGROUND, composite } from '../../core/display/composite.ts';
import { orientationOf, rasterAround, wholeRect, worldAt } from '../../core/display/raster.ts';
import { perAxis, type Axis } from '../../core/geometry/affine.ts';
import { boxCentre, type Box } from '../../core/geometry/grid.ts';
import type { Plane } from './content.ts';
import type { Picture } from './picture.ts';

export const PLANE_PIXELS = 400;

/** The dark around the head would hide what lies behind it. */
function clearDarkEnds(row: Int32Array): void {
  const isLit = (pixel: number): boolean => (pixel & 0xe0e0e0) !== 0;
  row.fill(0, row.findLastIndex(isLit) + 1);
  row.fill(0, 0, Math.max(0, row.findIndex(isLit)));
}

/** A slice through a box. A cap gets twice the pixels, as its edges are seen against the mesh's. */
export function planeAcross(
  normal: Axis,
  depthMm: number,
  box: Box,
  coats: Plane['coats'],
  isCap = false,
): Plane {
  const orientation = orientationOf(normal, false);
  const extents = [orientation.across, orientation.up].map((a) => box.max[a] - box.min[a]);
  const pixelMm = Math.max(...extents) / PLANE_PIXELS / (isCap ? 2 : 1);
  const size = extents.map((extent) => Math.ceil(extent / pixelMm));
  const centreMm = perAxis((axis) => (axis === normal ? depthMm : boxCentre(box)[axis]));
  return { raster: rasterAround(orientation, centreMm, pixelMm, size), box, coats, isCap };
}

export function cutPlane(picture: Picture, { raster, coats, isCap }: Plane): void {
  const { width, height } = raster;
  const pixels = new Int32Array(width * height);
  composite(pixels, raster, wholeRect(raster), coats);
  if (isCap) for (let at = 0; at < pixels.length; at++) pixels[at] *= +(pixels[at] !== BACKGROUND);
  else for (let y = 0; y < height; y++) clearDarkEnds(pixels.subarray(y * width, (y + 1) * width));
  picture.place(worldAt(raster, 0, 0), worldAt(raster, width, 0), worldAt(raster, 0, height));
  picture.show(pixels, width, height);
}
