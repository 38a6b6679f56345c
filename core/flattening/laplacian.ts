import { neighboursOf } from '../mesh/topology.ts';
import type { Mesh } from '../mesh/surface.ts';
import { eliminate, pattern } from './elimination.ts';
import { dissectionOrder } from './dissection.ts';

/** Solves with a mesh's weighted Laplacian plus a diagonal, by a sparse L D Lᵀ factorisation. */
export class Laplacian {
  /** With the vertices numbered in the order of elimination, as is everything here. */
  readonly #triangles: Uint32Array;
  readonly #rank: Uint32Array;
  /** The columns of L below the diagonal. */
  readonly #starts: Int32Array;
  readonly #rows: Int32Array;
  readonly #values: Float64Array;
  readonly #pivots: Float64Array;
  readonly #work: Float64Array;

  constructor({ points, triangles }: Mesh) {
    const count = points.length / 3;
    const rank = (this.#rank = new Uint32Array(count));
    dissectionOrder(neighboursOf({ points, triangles })).forEach((vertex, n) => (rank[vertex] = n));
    this.#triangles = triangles.map((vertex) => rank[vertex]);
    [this.#starts, this.#rows] = pattern(neighboursOf({ points, triangles: this.#triangles }));
    this.#values = new Float64Array(this.#rows.length);
    this.#pivots = new Float64Array(count);
    this.#work = new Float64Array(3 * count);
  }

  /** `weights` has one for each corner, which goes to the edge opposite. */
  factor(weights: Float64Array, diagonal: Float64Array): void {
    const [triangles, starts, rows] = [this.#triangles, this.#starts, this.#rows];
    const [values, pivots] = [this.#values.fill(0), this.#pivots];
    this.#rank.forEach((at, vertex) => (pivots[at] = diagonal[vertex]));
    for (let n = 0; n < triangles.length; n++) {
      const first = n - (n % 3);
      const [a, b] = [triangles[first + ((n + 1) % 3)], triangles[first + ((n + 2) % 3)]];
      pivots[a] += weights[n];
      pivots[b] += weights[n];
      values[rows.indexOf(Math.max(a, b), starts[Math.min(a, b)])] -= weights[n];
    }
    eliminate(starts, rows, values, pivots);
  }

  /** Three right-hand sides at once, interleaved as points are, and in place. */
  solve(sides: Float64Array): void {
    const [rank, starts, rows, values] = [this.#rank, this.#starts, this.#rows, this.#values];
    const [pivots, work] = [this.#pivots, this.#work];
    for (let n = 0; n < rank.length; n++)
      for (let c = 0; c < 3; c++) work[3 * rank[n] + c] = sides[3 * n + c];
    for (let column = 0; column < rank.length; column++) {
      const x = work[3 * column];
      const y = work[3 * column + 1];
      const z = work[3 * column + 2];
      for (let n = starts[column], end = starts[column + 1]; n < end; n++) {
        const at = 3 * rows[n];
        const value = values[n];
        work[at] -= value * x;
        work[at + 1] -= value * y;
        work[at + 2] -= value * z;
      }
    }
    for (let column = rank.length - 1; column >= 0; column--) {
      let x = work[3 * column] / pivots[column];
      let y = work[3 * column + 1] / pivots[column];
      let z = work[3 * column + 2] / pivots[column];
      for (let n = starts[column], end = starts[column + 1]; n < end; n++) {
        const at = 3 * rows[n];
        const value = values[n];
        x -= value * work[at];
        y -= value * work[at + 1];
        z -= value * work[at + 2];
      }
      work[3 * column] = x;
      work[3 * column + 1] = y;
      work[3 * column + 2] = z;
    }
    for (let n = 0; n < rank.length; n++)
      for (let c = 0; c < 3; c++) sides[3 * n + c] = work[3 * rank[n] + c];
  }
}
