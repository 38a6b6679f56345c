import type { Vec3 } from '../geometry/affine.ts';
import type { Sheet } from './sheet.ts';

/** The triangle whose centre is nearest, and how far that is. */
export function nearestTriangle({ centres }: Sheet, [x, y, z]: Vec3): [at: number, mm: number] {
  let [nearest, least] = [0, Infinity];
  for (let n = 0; n < centres.length; n += 3) {
    const square = (centres[n] - x) ** 2 + (centres[n + 1] - y) ** 2 + (centres[n + 2] - z) ** 2;
    if (square < least) [nearest, least] = [n / 3, square];
  }
  return [nearest, Math.sqrt(least)];
}

/** The shortest strip of triangles from one to any that `isGoal`, or none if none is in reach. */
export function pathFrom(
  { across, centres: p }: Sheet,
  start: number,
  isGoal: (triangle: number) => boolean,
): number[] {
  const costs = new Float64Array(across.length / 3).fill(Infinity);
  const [previous, queued] = [new Int32Array(costs.length).fill(-1), new Uint8Array(costs.length)];
  let [goal, least] = [-1, Infinity];
  costs[start] = 0;
  for (let front = [start], next: number[] = []; front.length > 0; [front, next] = [next, []]) {
    for (const from of front) {
      queued[from] = 0;
      if (costs[from] >= least) continue;
      if (isGoal(from)) [goal, least] = [from, costs[from]];
      for (let n = 3 * from; n < 3 * from + 3; n++) {
        const to = across[n];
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

export function pathThrough(sheet: Sheet, stops: number[]): number[] {
  return stops.flatMap((stop, n) =>
    n === 0 ? [stop] : pathFrom(sheet, stops[n - 1], (at) => at === stop).slice(1),
  );
}
