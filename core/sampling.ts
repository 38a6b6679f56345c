/** The nth of places that cover an array evenly. Steps of the golden ratio never fall in with its rows. */
export function evenlyAt(n: number, length: number): number {
  return Math.floor(((n * 0.6180339887498949) % 1) * length);
}
