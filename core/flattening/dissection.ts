import type { VertexLists } from '../mesh/topology.ts';

const LEAF_VERTICES = 12;

/** An order of the vertices that keeps a Cholesky factor sparse: nested dissection by levels. */
export function dissectionOrder({ starts, items }: VertexLists): Int32Array {
  const count = starts.length - 1;
  const order = new Int32Array(count).map((_, n) => n);
  const [queue, level, stamps] = [0, 1, 2].map(() => new Int32Array(count));
  let stamp = 0;

  /** Queues what the seed reaches among the vertices with the newest stamp, and stamps them anew. */
  const sweep = (seed: number): number => {
    const open = stamp++;
    [queue[0], level[seed], stamps[seed]] = [seed, 0, stamp];
    let end = 1;
    for (let at = 0; at < end; at++) {
      const vertex = queue[at];
      for (let n = starts[vertex]; n < starts[vertex + 1]; n++) {
        const next = items[n];
        if (stamps[next] !== open) continue;
        stamps[next] = stamp;
        level[next] = level[vertex] + 1;
        queue[end++] = next;
      }
    }
    return end;
  };

  /** The narrowest level for the size of the smaller part, as its stretch of the queue. */
  const separator = (size: number): [from: number, to: number] => {
    let [best, least]: [[number, number], number] = [[size - 1, size], Infinity];
    for (let from = 0, to = 1; to < size; to++) {
      if (level[queue[to]] === level[queue[from]]) continue;
      const cost = (to - from) / (from * (size - to));
      if (cost < least) [best, least] = [[from, to], cost];
      from = to;
    }
    return best;
  };

  const parts = [order.subarray()];
  for (let part = parts.pop(); part; part = parts.pop()) {
    if (part.length <= LEAF_VERTICES) continue;
    stamp++;
    for (const vertex of part) stamps[vertex] = stamp;
    const size = sweep(part[0]);
    if (size < part.length) {
      const unreached = part.filter((vertex) => stamps[vertex] !== stamp);
      part.set(queue.subarray(0, size));
      part.set(unreached, size);
      parts.push(part.subarray(0, size), part.subarray(size));
      continue;
    }
    sweep(queue[size - 1]);
    const [from, to] = separator(size);
    const rest = size - (to - from);
    part.set(queue.subarray(0, from));
    part.set(queue.subarray(to, size), from);
    part.set(queue.subarray(from, to), rest);
    parts.push(part.subarray(0, from), part.subarray(from, rest));
  }
  return order;
}
