import { transformPoint, type Vec3 } from '../geometry/affine.ts';
import { parsePoint } from '../geometry/coordinates.ts';
import { Problem } from '../problem.ts';
import type { Frame } from './frames.ts';
import type { Angles, Scales } from './profiles.ts';

/** In the order in which they are spoken. */
export const SCALES = ['ap', 'ml', 'dv'] as const;
export type Scale = (typeof SCALES)[number];

/** The negative way, then the positive. */
export const WAYS = {
  ap: ['posterior', 'anterior'],
  ml: ['left', 'right'],
  dv: ['ventral', 'dorsal'],
} satisfies Record<Scale, string[]>;

export const SIGNS = 'AP + is anterior, ML + is right, DV + is dorsal';

export const scalesOf = ([ml, ap, dv]: Vec3): Scales => ({ ap, ml, dv });
export const vectorOf = ({ ap, ml, dv }: Scales): Vec3 => [ml, ap, dv];

export function readIn({ toFrame }: Frame, worldMm: Vec3): Scales {
  return scalesOf(transformPoint(toFrame, worldMm));
}

export function placeIn({ toWorld }: Frame, scales: Scales): Vec3 {
  return transformPoint(toWorld, vectorOf(scales));
}

/** With that many decimals, a true minus sign, and never "−0.0". */
export function fixed(value: number, digits = 1): string {
  // Voxels' centres fall on ties, which a header's rounding errors must not decide.
  const size = (Math.abs(value) + 10 ** -(digits + 3)).toFixed(digits);
  return value < 0 && Number(size) > 0 ? `−${size}` : size;
}

/** A clearance is rounded down, so that it never looks larger than it is. */
export const gapText = (mm: number): string => fixed(Math.floor(10 * mm + 1e-3) / 10);

export function signed(value: number, digits = 1): string {
  const text = fixed(value, digits);
  return Number(text) > 0 ? `+${text}` : text;
}

/** "left" for a negative ML, and nothing for what rounds to zero. */
export function wayOf(scale: Scale, value: number, digits = 1): string {
  return Number(fixed(value, digits)) === 0 ? '' : WAYS[scale][+(value > 0)];
}

/** "AP +20.0 (anterior), ML −12.0 (left), DV +17.0 (dorsal)". */
export function spelled(scales: Scales, digits = 1): string {
  return SCALES.map((scale) => {
    const way = wayOf(scale, scales[scale], digits);
    return `${scale.toUpperCase()} ${signed(scales[scale], digits)}${way && ` (${way})`}`;
  }).join(', ');
}

const LEANS = [
  'anterior',
  'anterior right',
  'right',
  'posterior right',
  'posterior',
  'posterior left',
  'left',
  'anterior left',
];

/** Where the probe's top leans to, in words. */
export function leanOf({ tiltDeg, swivelDeg }: Angles): string {
  return tiltDeg < 0.05 ? 'upright' : `top leans ${LEANS[Math.round((swivelDeg + 360) / 45) % 8]}`;
}

const LABELLED =
  /\b(ap|ml|dv)\s*[:=]?\s*([+−–-]?(?:\d+(?:[.,]\d+)?|\.\d+))\s*(?:mm)?\s*\(?(anterior|posterior|left|right|dorsal|ventral)?\)?/gi;

/** Reads three numbers as AP, ML and DV, or labelled ones in any order, as `spelled` writes them. */
export function parseScales(text: string): Scales {
  const refusal = (cause: string): Problem =>
    new Problem(`"${text}" ${cause}.`, `Give millimetres, as in AP 20, ML -12, DV 17. ${SIGNS}.`);
  const found = [...text.matchAll(LABELLED)];
  if (found.length === 0) {
    try {
      const [ap, ml, dv] = parsePoint(text);
      return { ap, ml, dv };
    } catch {
      throw refusal('is not a coordinate');
    }
  }
  const [ap, ml, dv] = SCALES.map((scale) => {
    const [, , number, way] = found.find(([, name]) => name.toLowerCase() === scale) ?? [];
    if (!number || found.length !== 3 || /[^\s,;]/.test(text.replace(LABELLED, '')))
      throw refusal('is not a coordinate');
    const value = Number(number.replace(',', '.').replace(/[−–]/, '-'));
    if (way && value !== 0 && way.toLowerCase() !== WAYS[scale][+(value > 0)])
      throw refusal(`says ${way}, and its sign does not`);
    return value;
  });
  return { ap, ml, dv };
}
