import type { Mesh } from '../mesh/surface.ts';
import { canCollapse, collapse, compacted, editable, flip, GONE, isJoined } from './corners.ts';
import { next, previous, swing, type Corners } from './corners.ts';
import { squaredLength } from './smoothing.ts';

/** Shares of the wanted length: shorter edges go, unless that makes a longer one. */
const [SHORTEST, LONGEST] = [0.75, 1.45];
/** An edge under this share goes whichever way its triangles turn, which lets a shrunken strand vanish. */
const TINY = 0.2;
/** The cosine of the most that an edit may turn a triangle. */
const LEAST_AGREEMENT = 0.5;

/** The cosine between the normals of the triangles a, b, c and a, b, d. */
function agreement(p: Float32Array, a: number, b: number, c: number, d: number): number {
  const ab = squaredLength(p, a, b);
  const ac = squaredLength(p, a, c);
  const ad = squaredLength(p, a, d);
  const onC = (ab + ac - squaredLength(p, b, c)) / 2;
  const onD = (ab + ad - squaredLength(p, b, d)) / 2;
  const across = (ac + ad - squaredLength(p, c, d)) / 2;
  return (ab * across - onC * onD) / Math.sqrt((ab * ac - onC * onC) * (ab * ad - onD * onD));
}

/** Whether the triangles around a corner's vertex stay sound when it moves to another vertex. */
function mayMove(mesh: Corners, corner: number, to: number, longestMm: number): boolean {
  const { points, triangles } = mesh;
  let at = corner;
  do {
    const a = triangles[next(at)];
    const b = triangles[previous(at)];
    if (a === to || b === to) continue;
    if (squaredLength(points, a, to) > longestMm ** 2) return false;
    if (!(agreement(points, a, b, triangles[corner], to) > LEAST_AGREEMENT)) return false;
  } while ((at = swing(mesh, at)) !== corner);
  return true;
}

function collapseShort(mesh: Corners, lengthsMm: Float32Array): void {
  const { points, triangles, opposite, valences } = mesh;
  const touched = new Uint8Array(lengthsMm.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    const kept = triangles[next(corner)];
    const lost = triangles[previous(corner)];
    if (opposite[corner] === GONE || touched[kept] || touched[lost]) continue;
    const wanted = (lengthsMm[kept] + lengthsMm[lost]) / 2;
    const share = Math.sqrt(squaredLength(points, kept, lost)) / wanted;
    if (share > SHORTEST && valences[lost] > 4) continue;
    const isSound = share < TINY || mayMove(mesh, previous(corner), kept, LONGEST * wanted);
    if (!isSound || !canCollapse(mesh, corner)) continue;
    collapse(mesh, corner);
    touched[kept] = 1;
  }
}

function cosineAt(p: Float32Array, apex: number, a: number, b: number): number {
  const u = squaredLength(p, apex, a);
  const v = squaredLength(p, apex, b);
  return (u + v - squaredLength(p, a, b)) / (2 * Math.sqrt(u * v));
}

/** Flips the edges whose facing angles add up to more than half a turn (Delaunay). */
function flipLong(mesh: Corners): void {
  const { points, triangles, opposite, valences } = mesh;
  for (let corner = 0; corner < triangles.length; corner++) {
    if (opposite[corner] < corner) continue;
    const near = triangles[corner];
    const far = triangles[opposite[corner]];
    const a = triangles[next(corner)];
    const b = triangles[previous(corner)];
    if (valences[a] < 5 || valences[b] < 5) continue;
    if (!(cosineAt(points, near, a, b) + cosineAt(points, far, a, b) < 0)) continue;
    const isFlat = agreement(points, near, far, a, b) < -LEAST_AGREEMENT;
    if (isFlat && !isJoined(mesh, corner, far)) flip(mesh, corner);
  }
}

/** A closed mesh with fewer and rounder triangles, nearer to the edge length wanted at each vertex. */
export function coarsened(closed: Mesh, lengthsMm: Float32Array): Mesh {
  const mesh = editable(closed);
  for (let pass = 0; pass < 2; pass++) {
    collapseShort(mesh, lengthsMm);
    flipLong(mesh);
  }
  return compacted(mesh);
}
