import { composite, type Coat } from '../../core/display/composite.ts';
import { edgeLetters, orientationOf, rasterAround } from '../../core/display/raster.ts';
import { SLICE_NAMES, wholeRect } from '../../core/display/raster.ts';
import { html, type Markup } from '../../core/formats/html.ts';
import type { Axis } from '../../core/geometry/affine.ts';
import { boxCentre, type Box } from '../../core/geometry/grid.ts';
import { pngAddress } from './png.ts';

const ROW_PIXELS = 1500;
const MARGIN = 0.08;

/** Where the slices cut the box. A brain is longer than wide, so fewer sagittal ones fill a row. */
const CUTS: [Axis, number[]][] = [
  [1, [0.84, 0.7, 0.58, 0.45, 0.3, 0.15]],
  [2, [0.2, 0.34, 0.47, 0.6, 0.72, 0.85]],
  [0, [0.15, 0.33, 0.52, 0.67, 0.85]],
];

function slice(
  coats: readonly Coat[],
  box: Box,
  normal: Axis,
  share: number,
  width: number,
): Markup {
  const orientation = orientationOf(normal, false);
  const extentMm = (axis: Axis): number => box.max[axis] - box.min[axis];
  const centreMm = boxCentre(box);
  centreMm[normal] = Math.round(box.min[normal] + share * extentMm(normal));
  const marginMm = 2 * MARGIN * extentMm(0);
  const pixelMm = (extentMm(orientation.across) + marginMm) / width;
  const height = Math.min(2 * width, Math.round((extentMm(orientation.up) + marginMm) / pixelMm));
  const raster = rasterAround(orientation, centreMm, pixelMm, [width, height]);
  const pixels = new Int32Array(width * height);
  composite(pixels, raster, wholeRect(raster), coats);
  const place = `${'xyz'[normal]} = ${centreMm[normal] + 0}`.replace('-', '−');
  const letters = Object.entries(edgeLetters(orientation)).map(
    ([side, letter]) => html`<b class="${side}">${letter}</b>`,
  );
  const address = { markup: pngAddress(pixels, width, height) };
  return html`<figure>
    <div><img alt="${SLICE_NAMES[normal]} slice at ${place} mm" src="${address}" />${letters}</div>
    <figcaption>${place} mm</figcaption>
  </figure>`;
}

/** Rows of slices through a box in three planes, with the animal's left on the left. */
export function montage(coats: readonly Coat[], boxMm: Box, rowPixels = ROW_PIXELS): Markup[] {
  return CUTS.map(([normal, shares]) => {
    const width = Math.round(rowPixels / shares.length);
    const slices = shares.map((share) => slice(coats, boxMm, normal, share, width));
    return html`<div class="row">${slices}</div>`;
  });
}
