import { RankedQueue } from '../cortex/queue.ts';
import { distance, type Vec3 } from '../geometry/affine.ts';
import { remembered } from '../remembered.ts';
import { boxOfMesh } from './measures.ts';
import type { Mesh } from './surface.ts';
import { nextCorner, twinsOf } from './topology.ts';

const RANKS = 8192;
/** The search tells lengths apart up to this many diagonals of the mesh's box. */
const MOST_DIAGONALS = 4;

export const knownTwins = remembered(twinsOf);

const ranksPerMm = remembered((mesh: Mesh) => {
  const { min, max } = boxOfMesh(mesh);
  return RANKS / (MOST_DIAGONALS * distance(min, max) || 1);
});

/** Sets `found` to the place on an edge by which the way from `places[at]` to the goal is shortest. */
function placeOnEdge(
  { points: p, triangles }: Mesh,
  edge: number,
  places: Float32Array,
  at: number,
  goalMm: Vec3,
  found: Vec3,
): void {
  const a = 3 * triangles[edge],
    b = 3 * triangles[nextCorner(edge)];
  let square = 0,
    fromAlong = 0,
    fromSquare = 0,
    toAlong = 0,
    toSquare = 0;
  for (let c = 0; c < 3; c++) {
    const way = p[b + c] - p[a + c],
      from = places[at + c] - p[a + c],
      to = goalMm[c] - p[a + c];
    square += way * way;
    fromAlong += way * from;
    fromSquare += from * from;
    toAlong += way * to;
    toSquare += to * to;
  }
  const fromOff = Math.sqrt(Math.max(0, fromSquare * square - fromAlong ** 2)),
    toOff = Math.sqrt(Math.max(0, toSquare * square - toAlong ** 2));
  const share = (fromAlong * toOff + toAlong * fromOff) / (fromOff + toOff) / square || 0;
  for (let c = 0; c < 3; c++)
    found[c] = p[a + c] + Math.max(0, Math.min(1, share)) * (p[b + c] - p[a + c]);
}

export interface Place {
  face: number;
  atMm: Vec3;
}

/**
 * The triangles under a short way between two places, by A*, or null if there is none. The way enters
 * each triangle where that suits it, so the direction of the mesh's edges hardly matters.
 */
export function stripBetween(mesh: Mesh, from: Place, to: Place): number[] | null {
  const [twins, perMm, queue] = [knownTwins(mesh), ranksPerMm(mesh), new RankedQueue(RANKS + 1)];
  const faces = twins.length / 3;
  const [gone, least] = [new Float32Array(faces), new Float32Array(faces).fill(Infinity)];
  const [places, previous] = [new Float32Array(3 * faces), new Int32Array(faces)];
  const [done, found] = [new Uint8Array(faces), [0, 0, 0] as Vec3];
  places.set(from.atMm, 3 * from.face);
  for (let face = from.face; face !== to.face; face = queue.pop()) {
    if (face < 0) return null;
    if (done[face]) continue;
    done[face] = 1;
    for (let edge = 3 * face; edge < 3 * face + 3; edge++) {
      for (let twin = twins[edge]; twin !== edge; twin = twins[twin]) {
        const next = Math.floor(twin / 3);
        if (done[next]) continue;
        placeOnEdge(mesh, edge, places, 3 * face, to.atMm, found);
        let step = 0,
          rest = 0;
        for (let c = 0; c < 3; c++) {
          step += (found[c] - places[3 * face + c]) ** 2;
          rest += (found[c] - to.atMm[c]) ** 2;
        }
        const goneMm = gone[face] + Math.sqrt(step),
          wholeMm = goneMm + Math.sqrt(rest);
        if (!(wholeMm < least[next])) continue;
        gone[next] = goneMm;
        least[next] = wholeMm;
        previous[next] = face;
        for (let c = 0; c < 3; c++) places[3 * next + c] = found[c];
        queue.push(next, Math.min(RANKS, Math.floor(wholeMm * perMm)));
      }
    }
  }
  const strip = [to.face];
  for (let face = to.face; face !== from.face;) strip.push((face = previous[face]));
  return strip.reverse();
}
