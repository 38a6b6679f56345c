import { descend, type Landscape, type Progress } from './descent.ts';
import type { Laplacian } from './laplacian.ts';
import { stiffness, strain, type Rest } from './strain.ts';

const MOST_ROUNDS = 40;
/** The share of the strain that a round must remove for another to follow. */
const WORTHWHILE = 0.02;

/** Tutte's embedding: the pinned vertices stay, and each other goes to a mean of its neighbours. */
export function spanned(
  laplacian: Laplacian,
  weights: Float64Array,
  count: number,
  pins: Map<number, [x: number, y: number]>,
): Float64Array {
  const firm = 1e12;
  const [diagonal, layout] = [new Float64Array(count), new Float64Array(3 * count)];
  for (const [vertex, [x, y]] of pins) {
    diagonal[vertex] = firm;
    layout.set([firm * x, firm * y], 3 * vertex);
  }
  laplacian.factor(weights, diagonal);
  laplacian.solve(layout);
  for (let n = 2; n < layout.length; n += 3) layout[n] = 1;
  return layout;
}

interface Setting {
  onSphere: boolean;
  /** A cost beside the strain. It adds its gradient on. */
  further?: Landscape['cost'];
}

/** Takes the strain out of a layout with no flipped triangle, in place, and never flips one. */
export function relax(
  layout: Float64Array,
  rest: Rest,
  laplacian: Laplacian,
  { onSphere, further = () => 0 }: Setting,
  progress: Progress,
): void {
  const count = layout.length / 3;
  const anchoring = new Float64Array(count).fill((onSphere ? 10 : 0.1) / count);
  const landscape = {
    cost: (trial: Float64Array, gradient: Float64Array) => {
      const cost = strain(rest, trial, gradient);
      return cost < Infinity ? cost + further(trial, gradient) : cost;
    },
    precondition: (vector: Float64Array) => laplacian.solve(vector),
    onSphere,
  };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    laplacian.factor(stiffness(rest, layout), anchoring);
    const gain = descend(layout, landscape, Math.min(30, 8 + 4 * round));
    if (gain < WORTHWHILE) break;
    progress(1 - 0.75 ** (round + 1));
  }
}
