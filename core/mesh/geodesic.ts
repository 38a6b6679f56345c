import { distance, type Vec3 } from '../geometry/affine.ts';
import { angleDeg, minus, RADIANS } from '../geometry/vectors.ts';
import { bendsThrough, flatMm, gatesOf, pointsThrough, turnAt } from './funnel.ts';
import type { Bend, Gate } from './funnel.ts';
import { knownTwins, stripBetween, type Place } from './strip.ts';
import type { Mesh } from './surface.ts';
import { nextCorner } from './topology.ts';
import { treeOf } from './tree.ts';
import { pointAt } from './vertices.ts';

const MOST_ROUNDS = 400;
/** Straightening ends once a round gains less than this share of the length. */
const LEAST_GAIN = 1e-7;

export interface Path {
  /** From end to end, with a point on each edge that it crosses. */
  pointsMm: Vec3[];
  lengthMm: number;
}

/** The triangles round a vertex, from `face` and away from `next`, and their angles' sum. Null on a rim. */
function fanAround(
  mesh: Mesh,
  vertex: number,
  face: number,
  next: number,
): { faces: number[]; angle: number } | null {
  const [{ points, triangles }, twins, faces] = [mesh, knownTwins(mesh), [] as number[]];
  let [angle, at, last] = [0, face, next];
  do {
    const corner = triangles.indexOf(vertex, 3 * at);
    const [second, third] = [nextCorner(corner), nextCorner(nextCorner(corner))];
    const wayTo = (to: number): Vec3 =>
      minus(pointAt(points, triangles[to]), pointAt(points, vertex));
    angle += angleDeg(wayTo(second), wayTo(third)) * RADIANS;
    const edge = Math.floor(twins[corner] / 3) === last ? third : corner;
    if (twins[edge] === edge || twins[twins[edge]] !== edge || faces.includes(at)) return null;
    faces.push(at);
    [last, at] = [at, Math.floor(twins[edge] / 3)];
  } while (at !== face);
  return { faces, angle };
}

/** Takes the strip round the other side of each vertex where that makes the path shorter. */
function rerouted(mesh: Mesh, strip: number[], gates: Gate[], bends: Bend[]): number[] {
  const faces: number[] = [];
  const add = (face: number): unknown => (faces.at(-2) === face ? faces.pop() : faces.push(face));
  let taken = 0;
  for (let n = 1; n + 1 < bends.length; n++) {
    const { post, gate } = bends[n];
    let [first, last] = [gate - 1, gate];
    if (post.vertex < 0) continue;
    while (gates[first].includes(post)) first--;
    while (gates[last + 1].includes(post)) last++;
    const fan = first >= taken && fanAround(mesh, post.vertex, strip[first], strip[first + 1]);
    const turn = turnAt(bends[n - 1].post, post, bends[n + 1].post);
    if (!fan || fan.angle >= 2 * Math.PI + turn || !fan.faces.includes(strip[last])) continue;
    strip.slice(taken, first).forEach(add);
    fan.faces.slice(0, fan.faces.indexOf(strip[last])).forEach(add);
    taken = last;
  }
  strip.slice(taken).forEach(add);
  return faces;
}

function placeNear(mesh: Mesh, worldMm: Vec3): Place | null {
  const found = mesh.triangles.length > 0 && treeOf(mesh).nearest(worldMm);
  if (!found) return null;
  const [{ triangles }, [a, b, c]] = [mesh, found.vertices];
  let at = 0;
  while (triangles[at] !== a || triangles[at + 1] !== b || triangles[at + 2] !== c) at += 3;
  return { face: at / 3, atMm: found.atMm };
}

function tautPath(mesh: Mesh, from: Place, to: Place): Path | null {
  let strip = stripBetween(mesh, from, to);
  if (!strip) return null;
  for (let round = 0, beforeMm = Infinity; strip.length > 1; round++) {
    const gates = gatesOf(mesh, strip, from.atMm, to.atMm);
    const bends = bendsThrough(gates);
    const lengthMm = bends
      .slice(1)
      .reduce((sum, { post }, n) => sum + flatMm(post, bends[n].post), 0);
    if (round === MOST_ROUNDS || !(lengthMm < (1 - LEAST_GAIN) * beforeMm))
      return { pointsMm: pointsThrough(gates, bends), lengthMm };
    [strip, beforeMm] = [rerouted(mesh, strip, gates, bends), lengthMm];
  }
  return { pointsMm: [from.atMm, to.atMm], lengthMm: distance(from.atMm, to.atMm) };
}

/**
 * The way over a mesh between its nearest places to two points, pulled taut across the triangles.
 * Null if they lie on separate pieces.
 */
export function pathAlong(mesh: Mesh, fromMm: Vec3, toMm: Vec3): Path | null {
  const [from, to] = [placeNear(mesh, fromMm), placeNear(mesh, toMm)];
  const there = from && to && tautPath(mesh, from, to);
  // The two searches can pass an obstacle on different sides, and a distance has no direction.
  const back = there && tautPath(mesh, to, from);
  return back && back.lengthMm < there.lengthMm
    ? { ...back, pointsMm: back.pointsMm.reverse() }
    : there;
}
