import type { VertexLists } from '../mesh/topology.ts';

/** From each point to the mean of its neighbours. */
export function towardsNeighbours(
  points: Float32Array,
  { starts, items }: VertexLists,
): Float32Array {
  const ways = new Float32Array(points.length);
  for (let v = 0; v + 1 < starts.length; v++) {
    const count = starts[v + 1] - starts[v];
    if (count === 0) continue;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let n = starts[v]; n < starts[v + 1]; n++) {
      const at = 3 * items[n];
      x += points[at];
      y += points[at + 1];
      z += points[at + 2];
    }
    ways[3 * v] = x / count - points[3 * v];
    ways[3 * v + 1] = y / count - points[3 * v + 1];
    ways[3 * v + 2] = z / count - points[3 * v + 2];
  }
  return ways;
}

/** Each round gives a vertex the mean of its own value and its neighbours'. */
export function smoothedValues(
  values: Float32Array,
  { starts, items }: VertexLists,
  rounds: number,
): Float32Array {
  let from = values;
  for (let round = 0; round < rounds; round++) {
    const to = new Float32Array(from.length);
    for (let v = 0; v < to.length; v++) {
      let sum = from[v];
      for (let n = starts[v]; n < starts[v + 1]; n++) sum += from[items[n]];
      to[v] = sum / (1 + starts[v + 1] - starts[v]);
    }
    from = to;
  }
  return from;
}

/** The scalar product of the vectors that start at `at` in two arrays. */
export function dotAt(a: Float32Array, b: Float32Array, at: number): number {
  return a[at] * b[at] + a[at + 1] * b[at + 1] + a[at + 2] * b[at + 2];
}

export function squaredLength(points: Float32Array, a: number, b: number): number {
  const x = points[3 * a] - points[3 * b];
  const y = points[3 * a + 1] - points[3 * b + 1];
  const z = points[3 * a + 2] - points[3 * b + 2];
  return x * x + y * y + z * z;
}

/** The same for directions, which stay of unit length. */
export function smoothedDirections(
  directions: Float32Array,
  neighbours: VertexLists,
  rounds: number,
): Float32Array {
  if (rounds === 0) return directions;
  const ways = towardsNeighbours(directions, neighbours);
  for (let at = 0; at < ways.length; at += 3) {
    for (let n = at; n < at + 3; n++) ways[n] = directions[n] + (6 / 7) * ways[n];
    const length = Math.sqrt(dotAt(ways, ways, at)) || 1;
    for (let n = at; n < at + 3; n++) ways[n] /= length;
  }
  return smoothedDirections(ways, neighbours, rounds - 1);
}
