/** The mean and standard deviation of the sum of four random bytes, which is close to normal. */
const SUM_MEAN = 510;
const SUM_DEVIATION = 147.8;

/** Values reflect at `floor`, as those of a magnitude image do at zero. The seed must not be 0. */
export function addNoise(image: Int16Array, deviation: number, floor: number, seed: number): void {
  const gain = deviation / SUM_DEVIATION;
  let state = seed | 0;
  for (let offset = 0; offset < image.length; offset++) {
    // Marsaglia's xorshift32.
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    const sum = (state & 255) + ((state >> 8) & 255) + ((state >> 16) & 255) + (state >>> 24);
    image[offset] =
      floor + Math.floor(Math.abs(image[offset] + gain * (sum - SUM_MEAN) - floor) + 0.5);
  }
}
