import type { Raster } from '../../display/raster.ts';
import { html, type Markup } from '../../formats/html.ts';
import { invert, transformPoint, type Vec3 } from '../../geometry/affine.ts';
import { rounded } from '../../wording.ts';
import type { Plan } from '../plan.ts';
import { lettersOf } from '../views.ts';
import { settled } from './figures.ts';

/** Opaque pixels as a data: address. */
export type PngEncoder = (pixels: Int32Array, width: number, height: number) => string;

/** A picture's drawing counts in its pixels, of which this many make a millimetre of paper. */
export const PIXELS_IN_MM = 7;
export const PICTURE_MM = 45.5;

/** Draws what lies in the world onto a picture, as seen along its normal. */
export interface Pen {
  at: (worldMm: Vec3) => [x: number, y: number];
  /** Each list of points is one stroke. A casing of the opposite shade shows it on any ground. */
  strokes: (kind: string, strokes: readonly (readonly Vec3[])[]) => Markup;
  ring: (kind: string, centreMm: Vec3, radius: number) => Markup;
  text: (kind: string, words: string, worldMm: Vec3, shift?: [number, number]) => Markup;
}

const tenths = (value: number): number => Math.round(10 * settled(value)) / 10 + 0;

export function penOn({ affine, width, height }: Raster): Pen {
  const toPixels = invert(affine);
  function at(worldMm: Vec3): [number, number] {
    const [x, y] = transformPoint(toPixels, worldMm);
    return [tenths(x), tenths(y)];
  }
  const misses = (points: number[][]): boolean =>
    [width, height].some(
      (end, c) => points.every((point) => point[c] < 0) || points.every((point) => point[c] > end),
    );
  const cased = (kind: string, d: string): Markup =>
    d ? html`<g class="${kind}"><path class="casing" d="${d}" /><path d="${d}" /></g>` : html``;
  return {
    at,
    strokes(kind, strokes) {
      const shown = strokes.map((stroke) => stroke.map(at)).filter((points) => !misses(points));
      return cased(kind, shown.map((points) => `M${points.join(' ')}`).join(''));
    },
    ring(kind, centreMm, radius) {
      const [[x, y], r] = [at(centreMm), tenths(radius)];
      const half = (way: number): string => `a${r},${r} 0 0 0 ${2 * way * r},0`;
      return cased(kind, `M${tenths(x - r)},${y}${half(1)}${half(-1)}`);
    },
    text(kind, words, worldMm, [dx, dy] = [0, 0]) {
      const [x, y] = at(worldMm);
      return html`<text class="${kind}" x="${tenths(x + dx)}" y="${tenths(y + dy)}"
        >${words}</text
      >`;
    },
  };
}

export interface Picture {
  name: string;
  caption: string;
  raster: Raster;
  pixelMm: number;
  pixels: Int32Array;
  marks: Markup[];
}

/** With its side letters, its scale bar and its caption. */
export function framed(plan: Plan, picture: Picture, encode: PngEncoder): Markup {
  const { name, caption, raster, pixelMm, pixels, marks } = picture;
  const { width, height } = raster;
  const letters = lettersOf(plan, raster);
  const barMm = [100, 50, 20, 10, 5, 2].find((each) => each / pixelMm < width / 3) ?? 1;
  const paper = (count: number): string => `${rounded(count / PIXELS_IN_MM)}mm`;
  const bar = `M12,${height - 12}h${tenths(barMm / pixelMm)}`;
  // The inner picture clips what lies beyond it, even where the page has made the outer one narrower.
  return html`<figure data-picture="${name}">
    <svg width="${paper(width)}" height="${paper(height)}" viewBox="0 0 ${width} ${height}">
      <svg width="${width}" height="${height}">
        <image width="${width}" height="${height}" href="${encode(pixels, width, height)}" />
        ${marks}
        <g class="bar" data-mm="${barMm}">
          <path class="casing" d="${bar}" />
          <path d="${bar}" />
        </g>
        <text class="start" x="12" y="${height - 28}">${barMm} mm</text>
        <text class="letter start" data-edge="left" x="6" y="${height / 2}">${letters.left}</text>
        <text class="letter end" data-edge="right" x="${width - 6}" y="${height / 2}">
          ${letters.right}
        </text>
        <text class="letter" data-edge="top" x="${width / 2}" y="17">${letters.top}</text>
        <text class="letter" data-edge="bottom" x="${width / 2}" y="${height - 17}">
          ${letters.bottom}
        </text>
        <rect width="${width}" height="${height}" />
      </svg>
    </svg>
    <figcaption class="line">${caption}</figcaption>
  </figure>`;
}
