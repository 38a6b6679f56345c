import { Problem } from '../problem.ts';
import type { Globe } from './globe.ts';
import { Laplacian } from './laplacian.ts';
import { restOf, ROUNDING, type Rest } from './strain.ts';

/** A map on a globe, such as sulcal depth, made ready for matching. */
export interface Relief extends Globe {
  rest: Rest;
  laplacian: Laplacian;
  /** Each vertex's area, and 0 where its value is missing. */
  weights: Float64Array;
  /** The map from most blurred to least, each with a mean of 0 and a variance of 1. */
  levels: Float64Array[];
}

/** One step of diffusion, in radians. On a macaque's cortex it spreads by about 0.6 mm. */
const STEP_BLUR = 0.02;
const STEPS_OF_LEVELS = [64, 20, 6, 1];

function standardised(values: Float64Array, weights: Float64Array): Float64Array {
  const total = weights.reduce((sum, weight) => sum + weight);
  const meanOf = (all: Float64Array): number =>
    all.reduce((sum, value, n) => (weights[n] > 0 ? sum + weights[n] * value : sum), 0) / total;
  const mean = meanOf(values);
  const deviation = Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2)));
  if (!(deviation > 1e-9 * Math.abs(mean)))
    throw new Problem('Its values are all the same, or missing.', 'Give a map of sulcal depth.');
  return values.map((value) => (Number.isFinite(value) ? (value - mean) / deviation : 0));
}

export function reliefOf(globe: Globe, values: Float32Array): Relief {
  const { layout, triangles } = globe;
  const rest = restOf(layout, triangles, ROUNDING / 100);
  const areas = new Float64Array(values.length).fill(Number.EPSILON);
  triangles.forEach((vertex, n) => (areas[vertex] += rest.areas[Math.floor(n / 3)] / 3));
  const weights = areas.map((area, n) => (Number.isFinite(values[n]) ? area : 0));
  const laplacian = new Laplacian({ points: Float32Array.from(layout), triangles });
  laplacian.factor(
    rest.cotangents.map((cotangent) => (cotangent * STEP_BLUR ** 2) / 4),
    areas,
  );

  const blurred = standardised(Float64Array.from(values), weights);
  const [sides, levels]: [Float64Array, Float64Array[]] = [new Float64Array(layout.length), []];
  for (let step = 1; step <= STEPS_OF_LEVELS[0]; step++) {
    for (let n = 0; n < areas.length; n++) sides[3 * n] = areas[n] * blurred[n];
    laplacian.solve(sides);
    for (let n = 0; n < areas.length; n++) blurred[n] = sides[3 * n];
    if (STEPS_OF_LEVELS.includes(step)) levels.unshift(standardised(blurred, weights));
  }
  return { ...globe, rest, laplacian, weights, levels };
}
