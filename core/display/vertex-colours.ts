import { defaultColour, type LabelTable } from '../labels/table.ts';
import { pixelFor, blend } from './colourmaps.ts';
import type { Range } from './contrast.ts';

const TAIL = 0.02;
const DARKEST = 110;

/** Leaves out missing values, zeros and 2% at each end. Values of both signs get 0 in the middle. */
export function rangeOfValues(maps: readonly Float32Array[]): Range {
  const all = Float32Array.from(
    maps.flatMap((map) => [...map.filter((v) => v && Number.isFinite(v))]),
  ).sort();
  const skipped = Math.floor(TAIL * all.length);
  const [low = 0, high = 1] = [skipped, -1 - skipped]
    .map((n) => all.at(n))
    .map((end) => end && Number(end.toPrecision(3)));
  const reach = Math.max(-low, high);
  if (low < 0 && high > 0) return [-reach, reach];
  return low < high ? [low, high] : [Math.min(0, low), Math.max(0, high)];
}

/** One colour, darker by each vertex's share of shadow. */
export function shaded(colour: string, shadow: Float32Array): Int32Array {
  const pixel = pixelFor(colour);
  return Int32Array.from(shadow, (share) => blend(pixel, 0, Math.round(DARKEST * share)));
}

/** A missing value, or one nearer to 0 than the threshold, keeps the colour below. */
export function withValues(
  below: Int32Array,
  values: Float32Array,
  { ramp, range: [low, high], threshold }: { ramp: Int32Array; range: Range; threshold: number },
): Int32Array {
  return below.map((pixel, v) => {
    if (!(Math.abs(values[v]) >= threshold)) return pixel;
    return ramp[
      Math.max(0, Math.min(255, Math.round((255 * (values[v] - low)) / (high - low)) || 0))
    ];
  });
}

export function withLabels(below: Int32Array, ids: Uint32Array, table: LabelTable): Int32Array {
  const pixels = new Map(table.labels.map(({ id, colour }) => [id, pixelFor(colour)]));
  return below.map((under, v) =>
    ids[v] ? blend(under, pixels.get(ids[v]) ?? pixelFor(defaultColour(ids[v])), 216) : under,
  );
}
