import { html, type Markup } from '../../../core/formats/html.ts';
import type { LabelArray } from '../../../core/labels/atlas.ts';
import { rounded } from '../../../core/wording.ts';

const BINS = 80;
const [WIDTH, HEIGHT, MARGIN, AXIS] = [400, 150, 14, 22];

export interface Series {
  colour: string;
  counts: Float64Array;
}

/** For each id from 1 up to `most`, how many of its voxels fall in each bin from 0 to `top`. */
export function countsByClass(
  values: Float32Array,
  ids: LabelArray,
  most: number,
  top: number,
): Float64Array[] {
  const counts = Array.from({ length: most }, () => new Float64Array(BINS));
  for (let at = 0; at < ids.length; at++) {
    if (ids[at] === 0 || !(values[at] > 0 && values[at] < top)) continue;
    // A scan of whole numbers would otherwise fill some bins twice as much as their neighbours.
    const place = (BINS * values[at]) / top - 0.5;
    const [row, low] = [counts[ids[at] - 1], Math.floor(place)];
    if (low >= 0) row[low] += 1 - place + low;
    if (low + 1 < BINS) row[low + 1] += place - low;
  }
  return counts;
}

function tickStep(top: number): number {
  const power = 10 ** Math.floor(Math.log10(top / 5));
  return power * ([1, 2, 5].find((each) => top / (each * power) <= 7) ?? 10);
}

export function histogram(caption: string, series: readonly Series[], top: number): Markup {
  const most = Math.max(1, ...series.flatMap(({ counts }) => [...counts]));
  const across = (share: number): string => rounded(MARGIN + share * (WIDTH - 2 * MARGIN), 1);
  const areas = series.map(({ colour, counts }) => {
    const points = [...counts].map(
      (count, n) =>
        `${across((n + 0.5) / BINS)},${rounded(HEIGHT * (1 - (0.96 * count) / most), 1)}`,
    );
    const outline = `${across(0)},${HEIGHT} ${points.join(' ')} ${across(1)},${HEIGHT}`;
    return html`<polygon points="${outline}" fill="${colour}" stroke="${colour}" />`;
  });
  const step = tickStep(top);
  const ticks = Array.from({ length: Math.floor(top / step) + 1 }, (_, n) => {
    const x = across((n * step) / top);
    return html`<path d="M${x} ${HEIGHT}v4" /><text x="${x}" y="${HEIGHT + 16}"
        >${Number((n * step).toPrecision(3))}</text
      >`;
  });
  return html`<figure class="chart">
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT + AXIS}" role="img" aria-label="${caption}">
      ${areas}
      <path d="M${MARGIN} ${HEIGHT}H${WIDTH - MARGIN}" />
      ${ticks}
    </svg>
    <figcaption>${caption}</figcaption>
  </figure>`;
}
