/** The nth of places that cover an array evenly. Steps of the golden ratio never fall in with its rows. */
export function evenlyAt(n: number, length: number): number {
  return Math.floor(((n * 0.6180339887498949) % 1) * length);
}

const MOST_SAMPLES = 200_000;

/** Of the finite values, within a mask if there is one. Of many, an even sample is taken. */
export function quantile(values: ArrayLike<number>, share: number, inside?: Uint8Array): number {
  const count = Math.min(values.length, MOST_SAMPLES);
  const sample = new Float64Array(count);
  let end = 0;
  for (let n = 0; n < count; n++) {
    const at = count < values.length ? evenlyAt(n, values.length) : n;
    if (Number.isFinite(values[at]) && (!inside || inside[at])) sample[end++] = values[at];
  }
  return sample.subarray(0, end).sort()[Math.floor(share * (end - 1))] ?? 0;
}
