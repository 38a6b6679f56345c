import type { Vec3 } from '../geometry/affine.ts';
import { across, dot, lengthOf, minus, stepped, times } from '../geometry/vectors.ts';
import type { Mesh } from './surface.ts';
import { pointAt } from './vertices.ts';

/** A vertex, or with -1 an end of the path, and where it lies once the strip is laid flat. */
interface Post {
  vertex: number;
  atMm: Vec3;
  x: number;
  y: number;
}

/** An edge that the path crosses: its left and its right end. Gate n leads into the strip's triangle n. */
export type Gate = [Post, Post];

/** Where the taut path touches a post. */
export interface Bend {
  post: Post;
  gate: number;
}

/** Above 0 if `b` lies to the left of the way from `from` to `a`. */
const leftness = (from: Post, a: Post, b: Post): number =>
  (a.x - from.x) * (b.y - from.y) - (a.y - from.y) * (b.x - from.x);

export const flatMm = (a: Post, b: Post): number => Math.hypot(a.x - b.x, a.y - b.y);

function beside([left, right]: Gate, vertex: number, atMm: Vec3, ahead: 1 | -1): Post {
  const [edge, offset] = [minus(right.atMm, left.atMm), minus(atMm, left.atMm)];
  const [widthMm, flat] = [lengthOf(edge) || 1, flatMm(left, right)];
  const way = times(edge, 1 / widthMm);
  const [along, off] = [dot(offset, way), ahead * lengthOf(across(offset, way))];
  const [dx, dy] = flat ? [(right.x - left.x) / flat, (right.y - left.y) / flat] : [1, 0];
  return { vertex, atMm, x: left.x + along * dx - off * dy, y: left.y + along * dy + off * dx };
}

/** Lays a strip of two triangles or more flat. The first and the last gate are the path's ends. */
export function gatesOf(mesh: Mesh, strip: number[], fromMm: Vec3, toMm: Vec3): Gate[] {
  const cornersAt = (n: number): number[] => pointAt(mesh.triangles, strip[n]);
  const [a, b] = new Set(cornersAt(0).filter((vertex) => cornersAt(1).includes(vertex)));
  const [aMm, bMm] = [pointAt(mesh.points, a), pointAt(mesh.points, b)];
  let gate: Gate = [
    { vertex: a, atMm: aMm, x: 0, y: 0 },
    { vertex: b, atMm: bMm, x: lengthOf(minus(aMm, bMm)), y: 0 },
  ];
  const start = beside(gate, -1, fromMm, -1);
  const gates: Gate[] = [[start, start], gate];
  for (let n = 1; n + 1 < strip.length; n++) {
    const [left, right] = gate;
    const third = cornersAt(n).find((vertex) => vertex !== left.vertex && vertex !== right.vertex);
    if (third !== undefined && cornersAt(n + 1).includes(third)) {
      const post = beside(gate, third, pointAt(mesh.points, third), 1);
      gate = cornersAt(n + 1).includes(left.vertex) ? [left, post] : [post, right];
    }
    gates.push(gate);
  }
  const end = beside(gate, -1, toMm, 1);
  return [...gates, [end, end]];
}

/** The shortest way through the gates, with its two ends: the funnel of Lee and Preparata. */
export function bendsThrough(gates: Gate[]): Bend[] {
  let apex: Bend = { post: gates[0][0], gate: 0 };
  const [bends, sides] = [[apex], [apex, apex]];
  for (let gate = 1; gate < gates.length; gate++) {
    for (let side = 0; side < 2; side++) {
      const [post, other, outwards] = [gates[gate][side], sides[1 - side], 1 - 2 * side];
      if (outwards * leftness(apex.post, sides[side].post, post) > 0) continue;
      if (outwards * leftness(apex.post, other.post, post) >= 0) {
        sides[side] = { post, gate };
        continue;
      }
      bends.push((apex = sides[side] = other));
      gate = apex.gate;
      break;
    }
  }
  return [...bends, { post: gates[gates.length - 1][0], gate: gates.length - 1 }];
}

/** In radians, by how much the path turns at the middle one of three posts. */
export function turnAt(before: Post, at: Post, after: Post): number {
  const onward = (at.x - before.x) * (after.x - at.x) + (at.y - before.y) * (after.y - at.y);
  return Math.atan2(Math.abs(leftness(before, at, after)), onward);
}

/** Where the path crosses each gate, on the mesh. */
export function pointsThrough(gates: Gate[], bends: Bend[]): Vec3[] {
  let leg = 1;
  return gates.map(([left, right], n) => {
    while (bends[leg].gate < n) leg++;
    const [from, to] = [bends[leg - 1].post, bends[leg].post];
    const touched = [left, right].find((post) => post === from || post === to);
    if (touched) return touched.atMm;
    const [a, b] = [leftness(from, to, left), leftness(from, to, right)];
    const share = Math.max(0, Math.min(1, a / (a - b) || 0));
    return stepped(left.atMm, minus(right.atMm, left.atMm), share);
  });
}
