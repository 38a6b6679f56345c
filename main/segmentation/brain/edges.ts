import type { Context } from '../../../native/control.ts';
import { sampleValues } from '../../../native/sampling.ts';
import { shared, type Outline } from './outline.ts';
import type { Contrast, Surroundings } from './surroundings.ts';

const STEP_MM = 0.25;
/** In steps: how far an edge is looked for either way, and the stretches on its two sides. */
const [REACH, INNER, OUTER] = [12, 8, 4];
/** The steps just within an edge, which its own blur darkens. */
const BLURRED = 3;
/** A dip that lies more steps than this within the outline is taken for a sulcus. */
const DIPS_FROM = 6;
const DIP_COST = 2;
const [PLACES, SAMPLES] = [2 * REACH + 1, 2 * REACH + INNER + OUTER];

/**
 * As shares of the brain's local mean: what is no brain, and what surely is. The T1's cap lies at
 * grey matter, so that the white matter's edge does not show. In a T2, bone, dura, blood and
 * muscle are darker than white matter.
 */
const RAMPS = { t1: [0.1, 0.8], t2: [0.3, 0.7] };

export interface Edges {
  /** For each point, how far outside it the brain ends. */
  offsetsMm: Float32Array;
  /** From 0 for no edge to 1 for a step from grey matter to no signal. */
  strengths: Float32Array;
}

/** For each point a row from inside to outside: 1 where it looks like brain, 0 where not, or NaN. */
function profilesOf(
  { cells, pointsMm, normals }: Outline,
  { image, floor, levels }: Contrast,
  [low, high]: number[],
  context: Context,
): Float32Array {
  const rows = new Float32Array(cells.length * SAMPLES);
  const points = new Float32Array(3 * rows.length);
  for (let a = 0, at = 0; a < 3; a++) {
    for (let n = a; n < pointsMm.length; n += 3) {
      for (let s = 0; s < SAMPLES; s++)
        points[at++] = pointsMm[n] + normals[n] * (s + 0.5 - REACH - INNER) * STEP_MM;
    }
  }
  sampleValues('Linear', image, points, NaN, rows, context);
  cells.forEach((cell, n) => {
    for (let at = n * SAMPLES; at < (n + 1) * SAMPLES; at++) {
      const share = (rows[at] - floor) / levels[cell];
      rows[at] = Math.max(0, Math.min(1, (share - low) / (high - low)));
    }
  });
  return rows;
}

/**
 * How far a row falls at a place. The brain is unbroken up to its edge. Marrow and muscle, whose
 * edges are as sharp, lie behind a dip, which is all that thin bone shows.
 */
function dropAt(rows: Float32Array, row: number, place: number): number {
  const edge = row + INNER + place;
  let [least, darkest, rebound] = [1, 1, 0];
  for (let at = edge - INNER; at < edge - BLURRED; at++) least = Math.min(least, rows[at]);
  for (let at = row + INNER + REACH - DIPS_FROM; at < edge; at++) {
    darkest = Math.min(darkest, rows[at]);
    rebound = Math.max(rebound, rows[at] - darkest);
  }
  let [sum, beyond] = [0, 1];
  for (let s = 0; s < OUTER; s++) {
    beyond = Math.min(beyond, rows[edge + s]);
    sum += Math.min(least, rows[edge - 1 - s]) - beyond;
  }
  const drop = sum / OUTER - DIP_COST * rebound;
  return drop > 0 ? drop : 0;
}

/** The likeliest edge along each normal, where one at `sigmaMm` counts for 0.6 of one on the outline. */
export function edgesOf(
  outline: Outline,
  { t1, t2 }: Surroundings,
  { sigmaMm, rounds }: { sigmaMm: number; rounds: number },
  context: Context,
): Edges {
  const count = outline.cells.length;
  const [offsetsMm, strengths] = [new Float32Array(count), new Float32Array(count)];
  if (count === 0) return { offsetsMm, strengths };
  const rows = profilesOf(outline, t1, RAMPS.t1, context);
  if (t2) {
    profilesOf(outline, t2, RAMPS.t2, context).forEach((share, at) => {
      if (share < rows[at]) rows[at] = share;
    });
  }
  const own = new Float32Array(count * PLACES);
  for (let n = 0; n < count; n++)
    for (let p = 0; p < PLACES; p++) own[n * PLACES + p] = dropAt(rows, n * SAMPLES, p);
  const drops = shared(outline.neighbours, own, rounds);
  const priors = Array.from({ length: PLACES }, (_, p) =>
    Math.exp(-0.5 * (((p - REACH) * STEP_MM) / sigmaMm) ** 2),
  );
  for (let n = 0; n < count; n++) {
    const row = drops.subarray(n * PLACES, (n + 1) * PLACES);
    let [best, most] = [-1, 0];
    for (let p = 1; p < PLACES - 1; p++) {
      const isPeak = row[p] > row[p - 1] && row[p] >= row[p + 1];
      if (isPeak && row[p] * priors[p] > most) [best, most] = [p, row[p] * priors[p]];
    }
    if (best < 0) continue;
    const [before, peak, after] = row.subarray(best - 1);
    const between = (after - before) / (2 * (2 * peak - before - after));
    offsetsMm[n] = (best + between - REACH) * STEP_MM;
    strengths[n] = peak;
  }
  return { offsetsMm, strengths };
}
