/** The lower half of a symmetric matrix that is 0 farther than `reach` from its diagonal. */
export interface Band {
  size: number;
  reach: number;
  /** Row r and column c ≤ r lie at (r + 1) * reach + c. */
  entries: Float64Array;
}

export function newBand(size: number, reach: number): Band {
  return { size, reach, entries: new Float64Array(size * (reach + 1)) };
}

/** Replaces a positive definite matrix by its Cholesky factor. */
export function factorBand({ size, reach, entries }: Band): void {
  for (let row = 0; row < size; row++) {
    const [first, here] = [Math.max(0, row - reach), (row + 1) * reach];
    for (let column = first; column <= row; column++) {
      const there = (column + 1) * reach;
      let rest = entries[here + column];
      for (let n = first; n < column; n++) rest -= entries[here + n] * entries[there + n];
      entries[here + column] = column < row ? rest / entries[there + column] : Math.sqrt(rest);
    }
  }
}

/** Solves the system that has this factor. */
export function solveBand({ size, reach, entries }: Band, sides: Float32Array): Float32Array {
  const result = new Float64Array(sides);
  for (let row = 0; row < size; row++) {
    const here = (row + 1) * reach;
    let rest = result[row];
    for (let n = Math.max(0, row - reach); n < row; n++) rest -= entries[here + n] * result[n];
    result[row] = rest / entries[here + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    const here = (row + 1) * reach;
    const value = (result[row] /= entries[here + row]);
    for (let n = Math.max(0, row - reach); n < row; n++) result[n] -= entries[here + n] * value;
  }
  return new Float32Array(result);
}
