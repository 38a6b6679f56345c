import { hexColour } from '../labels/table.ts';
import { colourRamp, type ColourMapName } from './colourmaps.ts';
import type { Range } from './contrast.ts';

export interface ColourBar {
  title: string;
  range: Range;
  colourMap: ColourMapName;
  /** Values nearer to 0 are not coloured. */
  threshold: number;
}

const STEPS = 128;
const UNCOLOURED = '#8c8882';

/** The stops of a gradient from 0 to 1, grey where the threshold leaves no colour. */
export function barStops({
  range: [low, high],
  colourMap,
  threshold,
}: ColourBar): [number, string][] {
  const ramp = colourRamp(colourMap);
  return Array.from({ length: STEPS + 1 }, (_, n) => {
    const [at, pixel] = [n / STEPS, ramp[Math.round((255 * n) / STEPS)]];
    const colour = hexColour([0, 8, 16].map((shift) => (pixel >> shift) & 255));
    return [at, Math.abs(low + at * (high - low)) < threshold ? UNCOLOURED : colour];
  });
}

function tickText(value: number): string {
  return String(Number(value.toPrecision(3))).replace('-', '−');
}

/** The low end, the threshold if there is one, and the high end. */
export function tickTexts({ range, threshold }: ColourBar): string[] {
  const [low, high] = range.map(tickText);
  return [low, threshold > 0 ? `from ${range[0] < 0 ? '±' : ''}${tickText(threshold)}` : '', high];
}
