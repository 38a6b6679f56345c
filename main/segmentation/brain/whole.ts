import type { Grid } from '../../../core/geometry/grid.ts';
import { withHolesFilled } from '../../../core/labels/flooding.ts';
import { fillPiece, listPieces } from '../../../core/labels/pieces.ts';
import { evenlyAt } from '../../../core/sampling.ts';
import { medianOf } from '../../../core/skull/band.ts';
import { frameOf, type Volume } from '../../../core/volume.ts';

const SAMPLES = 20_000;
/** A loosely stripped brain is up to this many times its mask. A head is several times as large. */
const LOOSEST = 1.6;
/** Of the brain's signal. Less is what interpolation or a filter has spilled into the blank. */
const SPILL = 0.01;

/** A mask's largest piece, without holes. */
export function inOnePiece(grid: Grid, inside: Uint8Array): Uint8Array {
  const largest = listPieces(grid, inside, null).at(0);
  if (!largest) return inside;
  return withHolesFilled(grid, fillPiece(new Uint8Array(inside.length), largest, 1));
}

/** What a stripped scan holds, or null if it is a head. `inside` says roughly where the brain is. */
export function strippedBrain(scan: Volume, inside: Uint8Array): Uint8Array | null {
  const values = frameOf(scan, 0);
  const [within, without]: number[][] = [[], []];
  for (let n = 0; n < SAMPLES; n++) {
    const at = evenlyAt(n, values.length);
    (inside[at] ? within : without).push(values[at]);
  }
  const isMissing = without.filter(Number.isNaN).length > without.length / 2;
  const blank = isMissing ? 0 : medianOf(without);
  const spill = SPILL * medianOf(within.map((value) => Math.abs(value - blank)));
  const holds = (value: number): boolean => Math.abs(value - blank) > spill;
  const [brain, rest] = [within, without].map((some) => some.filter(holds).length);
  if (!(brain + rest < LOOSEST * brain && rest < without.length / 2)) return null;
  const held = new Uint8Array(values.length);
  for (let at = 0; at < held.length; at++) if (holds(values[at])) held[at] = 1;
  return inOnePiece(scan.grid, held);
}
