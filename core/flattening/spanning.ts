import { distance } from '../geometry/affine.ts';
import type { Mesh } from '../mesh/surface.ts';
import { pointAt } from '../mesh/vertices.ts';
import { Problem } from '../problem.ts';
import type { Laplacian } from './laplacian.ts';
import { signedArea, strain, type Rest } from './strain.ts';

type Pins = Map<number, [x: number, y: number]>;

/** Tutte's theorem needs every weight to be positive. */
const LEAST_WEIGHT = 0.1;
const MOST_ROUNDS = 12;
/** A descent soon recovers from this much. */
const BEARABLE_STRAIN = 100;
const LEAST_FACTOR = 1e-9;
const LEAST_RATIO = 1e-16;

function onCircle(mesh: Mesh, rim: number[]): Pins {
  const lengths = rim.map((vertex, n) =>
    distance(pointAt(mesh.points, vertex), pointAt(mesh.points, rim[(n + 1) % rim.length])),
  );
  const mean = lengths.reduce((sum, length) => sum + length) / rim.length;
  let angle = 0;
  return new Map(
    rim.map((vertex, n) => {
      const place: [number, number] = [Math.cos(angle), Math.sin(angle)];
      angle += ((1 + lengths[n] / mean) * Math.PI) / rim.length;
      return [vertex, place];
    }),
  );
}

/** Tutte's embedding: the pinned vertices stay, and each other goes to a mean of its neighbours. */
export function spanned(
  laplacian: Laplacian,
  weights: Float64Array,
  count: number,
  pins: Pins,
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

/** The area around each vertex, over what it would like. */
export function ratiosOf(layout: Float64Array, { triangles, areas }: Rest): Float64Array {
  const [has, wants] = [0, 1].map(() => new Float64Array(layout.length / 3));
  areas.forEach((wanted, t) => {
    const area = Math.abs(signedArea(layout, triangles, 3 * t));
    for (let n = 3 * t; n < 3 * t + 3; n++) {
      has[triangles[n]] += area;
      wants[triangles[n]] += wanted;
    }
  });
  return has.map((area, vertex) => Math.max(LEAST_RATIO, area / wants[vertex]));
}

/** Multiplies each triangle's weights by the geometric mean of its vertices' factors. */
export function reweigh(
  weights: Float64Array,
  triangles: Uint32Array,
  factors: Float64Array,
): void {
  for (let n = 0; n < triangles.length; n += 3) {
    const product = factors[triangles[n]] * factors[triangles[n + 1]] * factors[triangles[n + 2]];
    for (let c = n; c < n + 3; c++) weights[c] *= Math.cbrt(product);
  }
}

/**
 * A disc's first layout, with its rim on the unit circle. An embedding shrinks a lobe
 * behind a narrow neck exponentially, so it is repeated with weaker edges where it is crowded.
 */
export function firstLayout(
  laplacian: Laplacian,
  rest: Rest,
  mesh: Mesh,
  rim: number[],
): Float64Array {
  const { triangles, cotangents } = rest;
  const [count, pins] = [mesh.points.length / 3, onCircle(mesh, rim)];
  const weights = cotangents.map((cotangent) => Math.max(LEAST_WEIGHT, cotangent));
  let [best, least]: [Float64Array | undefined, number] = [undefined, Infinity];
  for (let round = 0; round < MOST_ROUNDS && least > BEARABLE_STRAIN; round++) {
    const layout = spanned(laplacian, weights, count, pins);
    // Infinite where rounding has left a triangle no area.
    const cost = strain(rest, layout, layout.slice());
    if (round === 0 && cost === Infinity) {
      // Even weights keep a spike's triangles from collapsing to lines.
      weights.fill(1);
      continue;
    }
    const isPaying = cost <= least / 3;
    if (cost < least) [best, least] = [layout, cost];
    if (!isPaying) break;
    const ratios = ratiosOf(layout, rest);
    reweigh(
      weights,
      triangles,
      ratios.map((ratio) => Math.max(LEAST_FACTOR, ratio)),
    );
  }
  if (best) return best;
  throw new Problem(
    'Its triangles cannot be laid flat without a flip.',
    'Check the surface for long, thin spikes.',
  );
}
