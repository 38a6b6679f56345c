import { descend, type Landscape, type Progress } from './descent.ts';
import type { Laplacian } from './laplacian.ts';
import { signedArea, stiffness, strain, type Rest } from './strain.ts';

const MOST_ROUNDS = 100;
const STEPS_PER_ROUND = 20;
/** Rounds that got stuck early and gained little. A fresh Laplacian usually frees them. */
const MOST_SETBACKS = 12;
/** A layout is crushed while its strain is this many times its area. */
const CRUSHED = 10;
const STEPS_WHILE_CRUSHED = 5;
const SLOW = 0.15;
const SWELLING = 30;
/** Keeps the factors positive, though a crushed triangle can be 1e20 times as stiff as the rest. */
const DAMPING = 1e-11;
/** The share of the strain that a round must remove for another to follow. */
const WORTHWHILE = 0.02;

interface Setting {
  onSphere: boolean;
  /** A cost beside the strain. It adds its gradient on. */
  further?: Landscape['cost'];
}

/** Takes the strain out of a layout with no flipped triangle, in place, and never flips one. */
export function relax(
  layout: Float64Array,
  whole: Rest,
  laplacian: Laplacian,
  { onSphere, further = () => 0 }: Setting,
  progress: Progress,
): void {
  const count = layout.length / 3;
  const ideal = whole.areas.reduce((sum, area) => sum + area);
  let [setbacks, isEased] = [0, true];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const isCrushed = strain(whole, layout, layout.slice()) > CRUSHED * ideal;
    isEased &&= isCrushed;
    const rest = isEased ? withinReach(whole, layout) : whole;
    const weights = stiffness(rest, layout);
    const anchoring = new Float64Array(count).fill((onSphere ? 10 : 0.1) / count);
    rest.triangles.forEach((vertex, n) => (anchoring[vertex] += DAMPING * Math.abs(weights[n])));
    laplacian.factor(weights, anchoring);
    const landscape: Landscape = {
      cost(trial, gradient) {
        const cost = strain(rest, trial, gradient);
        return cost < Infinity ? cost + further(trial, gradient) : cost;
      },
      precondition: (vector) => laplacian.solve(vector),
      onSphere,
      shortestStep: 1 / 50,
    };
    const { gain, isStuck } = descend(
      layout,
      landscape,
      isEased ? STEPS_WHILE_CRUSHED : STEPS_PER_ROUND,
    );
    if (gain < WORTHWHILE && (isStuck ? ++setbacks > MOST_SETBACKS : !isCrushed)) break;
    // A few crushed triangles swell faster under their full strain, and many under less.
    if (gain < SLOW) isEased = !isEased;
    progress(1 - 0.85 ** (round + 1));
  }
}

/** Asks no triangle to swell by much at once, as its pressure would jam the others against a flip. */
function withinReach(rest: Rest, layout: Float64Array): Rest {
  const has = (t: number): number => signedArea(layout, rest.triangles, 3 * t);
  return { ...rest, areas: rest.areas.map((area, t) => Math.min(area, SWELLING * has(t))) };
}
