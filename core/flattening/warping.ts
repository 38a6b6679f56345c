import { descend, type Progress } from './descent.ts';
import type { Locator } from './locator.ts';
import type { Relief } from './relief.ts';
import { stiffness, strain } from './strain.ts';

const STEPS_PER_LEVEL = 40;

/** Pearson's r between the moving map at a layout and the fixed map beneath it, least blurred. */
export function correlation(p: Float64Array, moving: Relief, fixed: Relief, on: Locator): number {
  const [own, other] = [moving, fixed].map(({ levels }) => levels[levels.length - 1]);
  let [total, sum, squares, products] = [0, 0, 0, 0];
  moving.weights.forEach((weight, n) => {
    const value = on.valueAt(on.find(p[3 * n], p[3 * n + 1], p[3 * n + 2]), other);
    total += weight;
    sum += weight * value;
    squares += weight * value * value;
    products += weight * value * own[n];
  });
  return products / Math.sqrt(total * squares - sum * sum);
}

/**
 * Slides the moving vertices over the sphere, in place, until their map matches the fixed one. The
 * strain counts `rigidity` times beside the squared difference, and forbids a flip.
 */
export function warp(
  layout: Float64Array,
  moving: Relief,
  fixed: Relief,
  { locator, rigidity }: { locator: Locator; rigidity: number },
  progress: Progress,
): void {
  const { rest, laplacian, weights, levels } = moving;
  const guesses = new Int32Array(weights.length).fill(-1);
  levels.forEach((own, level) => {
    const other = fixed.levels[level];
    const cost = (p: Float64Array, gradient: Float64Array): number => {
      let total = strain(rest, p, gradient);
      for (let n = 0; n < weights.length && total < Infinity; n++) {
        const at = (guesses[n] = locator.find(p[3 * n], p[3 * n + 1], p[3 * n + 2], guesses[n]));
        const difference = locator.valueAt(at, other) - own[n];
        const pull = (weights[n] * difference) / rigidity;
        total += pull * difference;
        locator.addSlope(at, other, 2 * pull, gradient, 3 * n);
      }
      return total;
    };
    // Half the Gauss-Newton term, as a vertex is free to slide along its contour.
    const slopes = new Float64Array(layout.length);
    const holding = weights.map((weight, n) => {
      const at = locator.find(layout[3 * n], layout[3 * n + 1], layout[3 * n + 2], guesses[n]);
      locator.addSlope(at, other, 1, slopes, 3 * n);
      const square = slopes[3 * n] ** 2 + slopes[3 * n + 1] ** 2 + slopes[3 * n + 2] ** 2;
      return (weight * square) / rigidity + 1 / weights.length;
    });
    laplacian.factor(stiffness(rest, layout), holding);
    const precondition = (vector: Float64Array): void => laplacian.solve(vector);
    descend(layout, { cost, precondition, onSphere: true }, STEPS_PER_LEVEL);
    progress((level + 1) / levels.length);
  });
}
