/** A node of a k-d tree: the box around a stretch of the points, which its children share out. */
interface Node {
  from: number;
  to: number;
  box: number[];
  /** The first child's points lie below `middle` on this axis. */
  axis: number;
  middle: number;
  children: [Node, Node] | null;
}

const LEAF_POINTS = 16;

function boxOf(points: Float64Array, from: number, to: number): number[] {
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let axis = 0; axis < 3; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = from + axis; at < to; at += 3) {
      if (points[at] < low) low = points[at];
      if (points[at] > high) high = points[at];
    }
    box[axis] = low;
    box[3 + axis] = high;
  }
  return box;
}

function grow(points: Float64Array, from: number, to: number): Node {
  const box = boxOf(points, from, to);
  const sides = [box[3] - box[0], box[4] - box[1], box[5] - box[2]];
  const axis = sides.indexOf(Math.max(...sides));
  const middle = box[axis] + sides[axis] / 2;
  const node: Node = { from, to, box, axis, middle, children: null };
  if (to - from <= 3 * LEAF_POINTS) return node;
  let cut = from;
  for (let at = from; at < to; at += 3) {
    if (points[at + axis] >= middle) continue;
    for (let n = 0; n < 3; n++, cut++) {
      const kept = points[cut];
      points[cut] = points[at + n];
      points[at + n] = kept;
    }
  }
  if (cut > from) node.children = [grow(points, from, cut), grow(points, cut, to)];
  return node;
}

function gapSquared({ box }: Node, x: number, y: number, z: number): number {
  const dx = x < box[0] ? box[0] - x : x > box[3] ? x - box[3] : 0;
  const dy = y < box[1] ? box[1] - y : y > box[4] ? y - box[4] : 0;
  const dz = z < box[2] ? box[2] - z : z > box[5] ? z - box[5] : 0;
  return dx * dx + dy * dy + dz * dz;
}

/** Distances to the nearest of some points. Its cost follows them, and not the box around them. */
export class PointTree {
  readonly #points: Float64Array;
  readonly #root: Node;
  /** The last answer, which bounds the next one closely if the two questions are neighbours. */
  #nearest = 0;

  /** Takes x, y and z of at least one point. */
  constructor(points: Float64Array) {
    this.#points = points.slice();
    this.#root = grow(this.#points, 0, points.length);
  }

  /** It may answer with any distance up to `enough`, once it knows that there is one. */
  distanceTo(x: number, y: number, z: number, enough = 0): number {
    const bound = this.#scan(this.#nearest, this.#nearest + 3, x, y, z, Infinity);
    return Math.sqrt(bound <= enough * enough ? bound : this.#search(this.#root, x, y, z, bound));
  }

  #scan(from: number, to: number, x: number, y: number, z: number, bound: number): number {
    const points = this.#points;
    let least = bound;
    for (let at = from; at < to; at += 3) {
      const dx = points[at] - x;
      const dy = points[at + 1] - y;
      const dz = points[at + 2] - z;
      const square = dx * dx + dy * dy + dz * dz;
      if (square >= least) continue;
      least = square;
      this.#nearest = at;
    }
    return least;
  }

  #search(node: Node, x: number, y: number, z: number, bound: number): number {
    const { children, axis } = node;
    if (!children) return this.#scan(node.from, node.to, x, y, z, bound);
    const beyond = (axis === 0 ? x : axis === 1 ? y : z) - node.middle;
    const least = this.#search(children[beyond < 0 ? 0 : 1], x, y, z, bound);
    const far = children[beyond < 0 ? 1 : 0];
    const mayBeNearer = beyond * beyond < least && gapSquared(far, x, y, z) < least;
    return mayBeNearer ? this.#search(far, x, y, z, least) : least;
  }
}
