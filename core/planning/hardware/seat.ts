import type { Vec3 } from '../../geometry/affine.ts';
import { across, dot, lengthOf, minus, RADIANS, stepped, times } from '../../geometry/vectors.ts';
import { ringAround, skinOver } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/surface.ts';
import { valueAt } from '../../mesh/tree.ts';
import { hitsOn, OPENING_MM } from '../path.ts';
import type { Chamber } from '../plan.ts';
import type { SkullSource } from '../readouts.ts';
import { heightOver, offAxis, reachAt, SAMPLE_MM, samplesRound, type Site } from './site.ts';

/** The wall keeps this height where the bone leaves it none. */
const LEAST_HEIGHT_MM = 0.2;
/** The depth of the V in the top, and half its width. */
const NOTCH_MM = 1;
/** From one sample to the next, bone drops farther only at an edge: it is a slope of 84°. */
const CLIFF_MM = 10 * SAMPLE_MM;

/** One place of the wall, from the top straight down. */
interface Post {
  topMm: Vec3;
  lengthMm: number;
  on: 'bone' | 'opening' | 'nothing' | 'buried';
}

/** A chamber as it sits. Its site is the middle of its top, with the grid's axes. */
export interface Seat extends Site {
  innerRadiusMm: number;
  outerRadiusMm: number;
  /** From the bore outwards. Each starts at the grid's front, and runs anticlockwise from above. */
  rings: Post[][];
  /** From the top down to the highest and the lowest bone under the wall. */
  shortestMm: number;
  longestMm: number;
}

/** Lowers a chamber along the axis of its entry. */
export function seatOn(skull: SkullSource, entry: Site, { profile, turnDeg }: Chamber): Seat {
  const [{ out }, { wallMm, heightMm }] = [entry, profile];
  const [cos, sin] = [Math.cos(turnDeg * RADIANS), Math.sin(turnDeg * RADIANS)];
  const front = stepped(times(entry.front, cos), entry.right, sin);
  const right = stepped(times(entry.right, cos), entry.front, -sin);
  const atMm = stepped(entry.atMm, out, heightMm);
  const innerRadiusMm = profile.innerDiameterMm / 2;
  const outerRadiusMm = innerRadiusMm + wallMm;

  function postAt(topMm: Vec3): Post {
    const hit = hitsOn(skull.outer, topMm, times(out, -1)).at(0);
    if (hit && (hit.leaves || hit.distanceMm < LEAST_HEIGHT_MM))
      return { topMm, lengthMm: LEAST_HEIGHT_MM, on: 'buried' };
    if (!hit || hit.distanceMm > heightMm + reachAt(outerRadiusMm))
      return { topMm, lengthMm: heightMm, on: 'nothing' };
    const isOpen = valueAt(skull.thicknessMm, hit) < OPENING_MM;
    return { topMm, lengthMm: hit.distanceMm, on: isOpen ? 'opening' : 'bone' };
  }

  const [steps, sides] = [Math.ceil(wallMm / SAMPLE_MM), samplesRound(outerRadiusMm)];
  const rings = Array.from({ length: steps + 1 }, (_, n) => {
    const radiusMm = innerRadiusMm + (wallMm * n) / steps;
    return ringAround(atMm, times(front, radiusMm), times(right, -radiusMm), sides).map(postAt);
  });
  const [hanging, standing] = [true, false].map((hangs) =>
    rings.flat().filter(({ on }) => (on === 'nothing') === hangs),
  );
  const lengths = standing.length > 0 ? standing.map(({ lengthMm }) => lengthMm) : [heightMm];
  const [shortestMm, longestMm] = [Math.min(...lengths), Math.max(...lengths)];
  for (const post of hanging) post.lengthMm = longestMm;
  return { atMm, out, right, front, innerRadiusMm, outerRadiusMm, rings, shortestMm, longestMm };
}

/** Whether the wall passes an edge of the bone, be there other bone below or none. */
export function overhangs({ rings }: Seat): boolean {
  return rings.some((ring, r) =>
    ring.some(({ on, lengthMm }, n) => {
      const beside = [ring[(n + 1) % ring.length], rings[Math.max(0, r - 1)][n]];
      return (
        on === 'nothing' || beside.some((post) => Math.abs(post.lengthMm - lengthMm) > CLIFF_MM)
      );
    }),
  );
}

export function wallMesh({ atMm, out, right, front, rings, shortestMm }: Seat): Mesh {
  function notched({ topMm }: Post): Vec3 {
    const arm = minus(topMm, atMm);
    const depthMm = dot(arm, front) > 0 ? Math.max(0, NOTCH_MM - Math.abs(dot(arm, right))) : 0;
    return stepped(topMm, out, -Math.min(depthMm, shortestMm / 2));
  }
  return skinOver([
    ...rings.map((ring) => ring.map(({ topMm, lengthMm }) => stepped(topMm, out, -lengthMm))),
    ...rings.map((ring) => ring.map(notched)).reverse(),
  ]);
}

/** Whether one chamber's outside passes through the cylinder that another fills. */
function enters({ out, rings }: Seat, other: Seat): boolean {
  const [sink, drift] = [dot(out, other.out), across(times(out, -1), other.out)];
  return rings[rings.length - 1].some(({ topMm, lengthMm }) => {
    // The stretch of this post that lies between the other's top and its lowest point.
    const arm = minus(topMm, other.atMm);
    const ends = [0, other.longestMm].map((mm) => (dot(arm, other.out) + mm) / sink);
    const [from, to] = [Math.max(0, Math.min(...ends)), Math.min(lengthMm, Math.max(...ends))];
    const start = across(arm, other.out);
    const nearest = Math.max(from, Math.min(to, -dot(start, drift) / dot(drift, drift) || 0));
    return from <= to && lengthOf(stepped(start, drift, nearest)) < other.outerRadiusMm;
  });
}

export const collide = (a: Seat, b: Seat): boolean => enters(a, b) || enters(b, a);

/** Whether the base touches the bone within a radius of another axis, near its site. */
export function standsIn({ out, rings }: Seat, site: Site, radiusMm: number): boolean {
  // A thin probe must not pass between the samples.
  const withinMm = Math.max(radiusMm, SAMPLE_MM);
  return rings.flat().some(({ topMm, lengthMm }) => {
    const footMm = stepped(topMm, out, -lengthMm);
    return (
      offAxis(site, footMm) < withinMm && Math.abs(heightOver(site, footMm)) < reachAt(withinMm)
    );
  });
}
