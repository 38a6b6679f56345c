import type { Mesh } from '../mesh/surface.ts';
import { neighboursOf } from '../mesh/topology.ts';

/** The neighbours of node n are `items` from `starts[n]` up to `starts[n + 1]`, where -1 is none. */
export interface Graph {
  starts: Uint32Array;
  items: Uint32Array | Int32Array;
  places: Float32Array;
}

/** The shortest path from a node to any that `isGoal`. It is empty if none is in reach. */
export function pathFrom(
  { starts, items, places: p }: Graph,
  start: number,
  isGoal: (node: number) => boolean,
): number[] {
  const costs = new Float64Array(starts.length - 1).fill(Infinity);
  const [previous, queued] = [new Int32Array(costs.length).fill(-1), new Uint8Array(costs.length)];
  let [goal, least] = [-1, Infinity];
  costs[start] = 0;
  for (let front = [start], next: number[] = []; front.length > 0; [front, next] = [next, []]) {
    for (const from of front) {
      queued[from] = 0;
      if (costs[from] >= least) continue;
      if (isGoal(from)) [goal, least] = [from, costs[from]];
      for (let n = starts[from]; n < starts[from + 1]; n++) {
        const to = items[n];
        if (to < 0) continue;
        let square = 0;
        for (let c = 0; c < 3; c++) square += (p[3 * to + c] - p[3 * from + c]) ** 2;
        const cost = costs[from] + Math.sqrt(square);
        if (cost >= costs[to]) continue;
        costs[to] = cost;
        previous[to] = from;
        if (!queued[to]) next.push(to);
        queued[to] = 1;
      }
    }
  }
  const path: number[] = [];
  for (let at = goal; at >= 0; at = previous[at]) path.push(at);
  return path.reverse();
}

export function pathThrough(graph: Graph, stops: readonly number[]): number[] {
  return stops.flatMap((stop, n) =>
    n === 0 ? [stop] : pathFrom(graph, stops[n - 1], (at) => at === stop).slice(1),
  );
}

/** The vertices of the shortest line along edges through these. A cut through them follows it. */
export function joinVertices(mesh: Mesh, vertices: readonly number[]): number[] {
  return pathThrough({ ...neighboursOf(mesh), places: mesh.points }, vertices);
}
