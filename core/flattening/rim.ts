type Points = Float32Array | Float64Array;

/** How often a flat map's rim crosses itself. If never, and nothing is flipped, nothing overlaps. */
export function crossingsOf(p: Points, rim: readonly number[]): number {
  const turn = (a: number, b: number, c: number): number =>
    (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
  let crossings = 0;
  eachNearPair(p, rim, 0, (m, n) => {
    const [a, b, c, d] = [m, m + 1, n, n + 1].map((at) => 3 * rim[at % rim.length]);
    if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) crossings++;
  });
  return crossings;
}

/** Visits the pairs of the rim's edges whose boxes come within `reach`, by a sweep along x. */
function eachNearPair(
  p: Points,
  rim: readonly number[],
  reach: number,
  visit: (m: number, n: number) => void,
): void {
  const boxes = rim.map((vertex, at) => {
    const [a, b] = [3 * vertex, 3 * rim[(at + 1) % rim.length]];
    const [left, right] = [Math.min(p[a], p[b]), Math.max(p[a], p[b]) + reach];
    const [low, high] = [Math.min(p[a + 1], p[b + 1]), Math.max(p[a + 1], p[b + 1]) + reach];
    return { at, left, right, low, high };
  });
  boxes.sort((a, b) => a.left - b.left);
  boxes.forEach(({ at, right, low, high }, m) => {
    for (let n = m + 1; n < boxes.length && boxes[n].left <= right; n++)
      if (boxes[n].low <= high && low <= boxes[n].high) visit(at, boxes[n].at);
  });
}

/** Edges that are fewer steps apart along the rim may come nearer in proportion. */
const FAR_APART = 16;

/**
 * A cost that rises without bound as the rim comes to touch itself, from 0 at a gap of `widest`.
 * Its gradient is added on.
 */
export function crowding(
  p: Float64Array,
  rim: readonly number[],
  widest: number,
  gradient: Float64Array,
): number {
  if (crossingsOf(p, rim) > 0) return Infinity;
  let total = 0;
  const repel = (vertex: number, edge: number, reach: number): void => {
    const [v, a, b] = [vertex, edge, edge + 1].map((at) => 3 * rim[at % rim.length]);
    const [ex, ey, x, y] = [p[b] - p[a], p[b + 1] - p[a + 1], p[v] - p[a], p[v + 1] - p[a + 1]];
    const share = Math.max(0, Math.min(1, (x * ex + y * ey) / (ex * ex + ey * ey)));
    const away = [x - share * ex, y - share * ey];
    const gap = Math.hypot(...away);
    if (gap >= reach) return;
    const log = Math.log(reach / gap);
    total += (reach - gap) ** 2 * log;
    const slope = (-(reach - gap) * (2 * log + (reach - gap) / gap)) / gap;
    away.forEach((part, c) => {
      gradient[v + c] += slope * part;
      gradient[a + c] -= slope * part * (1 - share);
      gradient[b + c] -= slope * part * share;
    });
  };
  eachNearPair(p, rim, widest, (m, n) => {
    const steps = Math.min(Math.abs(m - n), rim.length - Math.abs(m - n), FAR_APART);
    if (steps < 2) return;
    repel(m, n, (widest * steps) / FAR_APART);
    repel(n, m, (widest * steps) / FAR_APART);
  });
  return total;
}
