import { distance, type Vec3 } from '../geometry/affine.ts';
import { across, cross, dot, lengthOf, minus, stepped, times, unit } from '../geometry/vectors.ts';
import { rewound, type Mesh } from './surface.ts';

const SIDES = 24;
const TINY = 1e-6;

/** Evenly round a circle or an ellipse, from the end of its first half axis towards that of its second. */
export function ringAround(centreMm: Vec3, first: Vec3, second: Vec3, count: number): Vec3[] {
  return Array.from({ length: count }, (_, n) => {
    const angle = (2 * Math.PI * n) / count;
    return stepped(stepped(centreMm, first, Math.cos(angle)), second, Math.sin(angle));
  });
}

/** Some unit vector at right angles to a unit vector. */
export const squareTo = (way: Vec3): Vec3 =>
  unit(across(Math.abs(way[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0], way));

/**
 * A closed skin over loops of equal length, each anticlockwise as seen from the next. It is drawn to
 * a point at its two `ends`, or without them runs from the last loop back to the first.
 */
export function skinOver(loops: Vec3[][], ends?: [Vec3, Vec3]): Mesh {
  const [sides, count] = [loops[0].length, loops.length * loops[0].length];
  const corners: number[] = [];
  for (let a = 0; a < count; a++) {
    const b = a - (a % sides) + ((a + 1) % sides);
    const [c, d] = [(b + sides) % count, (a + sides) % count];
    if (ends && a < sides) corners.push(count, b, a);
    if (ends && d < sides) corners.push(a, b, count + 1);
    else corners.push(a, b, c, a, c, d);
  }
  const points = new Float32Array(3 * (count + (ends ? 2 : 0)));
  [...loops, ends ?? []].forEach((loop, n) =>
    loop.forEach((point, side) => points.set(point, 3 * (n * sides + side))),
  );
  return { points, triangles: Uint32Array.from(corners) };
}

/** With flat ends, or as a ring if it is `closed`. A path without length gives an empty mesh. */
export function tubeMesh(pathMm: readonly Vec3[], radiusMm: number, closed = false): Mesh {
  const path = pathMm.filter((at, n) => !n || distance(at, pathMm[n - 1]) > TINY);
  if (closed && path.length > 1 && distance(path[0], path[path.length - 1]) <= TINY) path.pop();
  if (path.length < 2) return { points: new Float32Array(), triangles: new Uint32Array() };
  const [last, isRing] = [path.length - 1, closed && path.length > 2];
  const legs = path.map((at, n) =>
    unit(n < last || isRing ? minus(path[(n + 1) % path.length], at) : minus(at, path[n - 1])),
  );
  const ways = legs.map((leg, n) => {
    const both = stepped(leg, legs[n ? n - 1 : isRing ? last : 0]);
    return lengthOf(both) > TINY ? unit(both) : leg;
  });
  // Each loop starts as near as it can to where the one before did, so the tube is not twisted.
  const carried = (side: Vec3, way: Vec3): Vec3 =>
    lengthOf(across(side, way)) > TINY ? unit(across(side, way)) : squareTo(way);
  const sides = [squareTo(ways[0])];
  for (const way of ways.slice(1)) sides.push(carried(sides[sides.length - 1], way));
  // A ring that is not flat comes back turned, which is shared out along it.
  const back = carried(sides[last], ways[0]);
  const twist = isRing ? Math.atan2(dot(cross(back, sides[0]), ways[0]), dot(back, sides[0])) : 0;
  const loops = path.map((at, n) => {
    const [angle, other] = [(twist * n) / path.length, cross(ways[n], sides[n])];
    const first = times(
      stepped(times(sides[n], Math.cos(angle)), other, Math.sin(angle)),
      radiusMm,
    );
    return ringAround(at, first, cross(ways[n], first), SIDES);
  });
  return skinOver(loops, isRing ? undefined : [path[0], path[last]]);
}

export function rodMesh(fromMm: Vec3, toMm: Vec3, radiusMm: number): Mesh {
  return tubeMesh([fromMm, toMm], radiusMm);
}

/** `axesMm` are its three half axes, of either hand. */
export function ellipsoidMesh(centreMm: Vec3, axesMm: readonly [Vec3, Vec3, Vec3]): Mesh {
  const [pole, first, second] = axesMm;
  const loops = Array.from({ length: SIDES - 1 }, (_, n) => {
    const angle = (Math.PI * (n + 1)) / SIDES;
    const [middle, size] = [stepped(centreMm, pole, -Math.cos(angle)), Math.sin(angle)];
    return ringAround(middle, times(first, size), times(second, size), 2 * SIDES);
  });
  const { points, triangles } = skinOver(loops, [minus(centreMm, pole), stepped(centreMm, pole)]);
  return {
    points,
    triangles: dot(cross(first, second), pole) < 0 ? rewound(triangles) : triangles,
  };
}
