import type { Globe } from './globe.ts';

/** Finds the triangle of a globe that lies in a direction. */
export class Locator {
  /** The last answer's share for each corner, which sum to 1. */
  readonly weights = new Float64Array(3);
  readonly #triangles: Uint32Array;
  /** For each corner, the cross product of the other two, which gives its share of a direction. */
  readonly #planes: Float64Array;
  /** The triangles that may reach into each cell of a grid around the sphere. */
  readonly #cells: (number[] | undefined)[];
  readonly #side: number;
  #sum = 1;

  constructor({ layout: p, triangles }: Globe) {
    this.#triangles = triangles;
    this.#planes = new Float64Array(3 * triangles.length);
    this.#side = Math.min(128, Math.ceil(Math.sqrt(triangles.length) / 7));
    this.#cells = Array.from({ length: this.#side ** 3 });
    for (let n = 0; n < triangles.length; n += 3) {
      const corners = [0, 1, 2].map((c) => 3 * triangles[n + c]);
      let squares = 0;
      for (let c = 0; c < 3; c++) {
        const [a, b] = [corners[(c + 1) % 3], corners[(c + 2) % 3]];
        for (let axis = 0; axis < 3; axis++) {
          const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
          this.#planes[3 * (n + c) + axis] = p[a + u] * p[b + v] - p[a + v] * p[b + u];
          squares += (p[a + axis] - p[b + axis]) ** 2;
        }
      }
      const bulge = squares / 8;
      const [x, y, z] = [0, 1, 2].map((axis) => {
        const [a, b, c] = corners.map((corner) => p[corner + axis]);
        return [this.#step(Math.min(a, b, c) - bulge), this.#step(Math.max(a, b, c) + bulge)];
      });
      for (let i = x[0]; i <= x[1]; i++) {
        for (let j = y[0]; j <= y[1]; j++)
          for (let k = z[0]; k <= z[1]; k++) (this.#cells[this.#cell(i, j, k)] ??= []).push(n);
      }
    }
  }

  /** Where the triangle starts that holds a unit vector, or -1 in a hole. `guess` is tried first. */
  find(x: number, y: number, z: number, guess = -1): number {
    if (guess >= 0 && this.#weigh(guess, x, y, z) >= 0) return guess;
    let best = -1;
    let most = -1e-6;
    for (const at of this.#cells[this.#cell(this.#step(x), this.#step(y), this.#step(z))] ?? []) {
      const least = this.#weigh(at, x, y, z);
      if (least >= 0) return at;
      if (least > most) [best, most] = [at, least];
    }
    if (best >= 0) this.#weigh(best, x, y, z);
    return best;
  }

  /** Interpolates at the last answer, which was `at`. */
  valueAt(at: number, values: ArrayLike<number>): number {
    let value = 0;
    for (let c = 0; c < 3 && at >= 0; c++)
      value += this.weights[c] * values[this.#triangles[at + c]];
    return value;
  }

  /** Adds `factor` times the gradient of the same to three numbers of `sum`, from `into`. */
  addSlope(
    at: number,
    values: Float64Array,
    factor: number,
    sum: Float64Array,
    into: number,
  ): void {
    const value = this.valueAt(at, values);
    for (let n = at; n < at + 3 && at >= 0; n++) {
      const rise = (factor * (values[this.#triangles[n]] - value)) / this.#sum;
      for (let axis = 0; axis < 3; axis++) sum[into + axis] += rise * this.#planes[3 * n + axis];
    }
  }

  #step(value: number): number {
    return Math.max(0, Math.min(this.#side - 1, Math.floor(((value + 1) / 2) * this.#side)));
  }

  #cell(i: number, j: number, k: number): number {
    return i + this.#side * (j + this.#side * k);
  }

  /** Sets the weights, and returns the least, which is below 0 outside the triangle. */
  #weigh(at: number, x: number, y: number, z: number): number {
    const planes = this.#planes;
    const n = 3 * at;
    const a = planes[n] * x + planes[n + 1] * y + planes[n + 2] * z;
    const b = planes[n + 3] * x + planes[n + 4] * y + planes[n + 5] * z;
    const c = planes[n + 6] * x + planes[n + 7] * y + planes[n + 8] * z;
    const sum = (this.#sum = a + b + c);
    if (sum === 0) return -Infinity;
    this.weights[0] = a / sum;
    this.weights[1] = b / sum;
    this.weights[2] = c / sum;
    return Math.min(a / sum, b / sum, c / sum);
  }
}
