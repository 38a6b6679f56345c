import { html, type Markup } from '../../formats/html.ts';
import { rounded } from '../../wording.ts';
import { fixed, signed } from '../coordinates.ts';
import type { Plan } from '../plan.ts';
import type { Readout } from '../readouts.ts';

/** A value halfway between two printed ones then goes the same way whatever its rounding errors. */
export const settled = (value: number): number => Number(value.toFixed(5));

export const mm = (value: number, digits = 1): string => fixed(settled(value), digits);
export const signedMm = (value: number, digits = 1): string => signed(settled(value), digits);
export const degrees = (value: number, digits = 1): string => `${rounded(settled(value), digits)}°`;

/** A printed number, which a program finds by its name. */
export function figure(name: string, text: string): Markup {
  const value = parseFloat(text.replace('−', '-'));
  return html`<span data-figure="${name}" data-value="${value}">${text}</span>`;
}

/** As many decimals as the verniers show. */
export function vernierDigits({ arm }: Plan): number {
  return Math.max(1, rounded(arm.vernierMm).split('.').at(1)?.length ?? 0);
}

/** What the DV slide reads with the tip at that depth. */
export function armDvAt(plan: Plan, readout: Readout, depthMm: number): number | null {
  const { readings, targetDepthMm } = readout;
  return readings && readings.set.target.dv + plan.arm.dv.sense * (targetDepthMm - depthMm);
}

/** With an ellipsis for its end, if it is longer. */
export function shortened(text: string, most: number): string {
  const letters = [...text.replace(/\s+/g, ' ').trim()];
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : letters.join('');
}
