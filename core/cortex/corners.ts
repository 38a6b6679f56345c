import type { Mesh } from '../mesh/surface.ts';
import { cornersOf } from '../mesh/topology.ts';

export const next = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
export const previous = (corner: number): number => (corner % 3 === 0 ? corner + 2 : corner - 1);

export const GONE = -1;

/** A closed mesh whose edges can be collapsed and flipped. A corner stands for the edge that it faces. */
export interface Corners extends Mesh {
  /** The corner that faces the same edge from the other side, or GONE. */
  opposite: Int32Array;
  /** Each vertex's number of edges. */
  valences: Uint16Array;
}

export function editable(mesh: Mesh): Corners {
  const [{ starts, items }, triangles] = [cornersOf(mesh), mesh.triangles.slice()];
  const opposite = new Int32Array(triangles.length).map((_, corner) => {
    let n = starts[triangles[previous(corner)]];
    while (triangles[next(items[n])] !== triangles[next(corner)]) n++;
    return previous(items[n]);
  });
  const valences = new Uint16Array(starts.length - 1).map((_, v) => starts[v + 1] - starts[v]);
  return { points: mesh.points, triangles, opposite, valences };
}

/** The next corner around the same vertex. */
export const swing = ({ opposite }: Corners, corner: number): number =>
  next(opposite[next(corner)]);

export function isJoined(mesh: Corners, corner: number, vertex: number): boolean {
  let at = corner;
  do if (mesh.triangles[next(at)] === vertex) return true;
  while ((at = swing(mesh, at)) !== corner);
  return false;
}

function pair({ opposite }: Corners, a: number, b: number): void {
  opposite[a] = b;
  opposite[b] = a;
}

/** The topology stays if the edge's ends share no neighbours but the two that face it. */
export function canCollapse(mesh: Corners, corner: number): boolean {
  const { triangles, opposite, valences } = mesh;
  if (valences[triangles[corner]] < 4 || valences[triangles[opposite[corner]]] < 4) return false;
  let shared = 0;
  let at = next(corner);
  do shared += +isJoined(mesh, previous(corner), triangles[next(at)]);
  while ((at = swing(mesh, at)) !== next(corner));
  return shared === 2;
}

/** The vertex of the next corner stays. */
export function collapse(mesh: Corners, corner: number): void {
  const { triangles, opposite, valences } = mesh;
  const [kept, lost] = [triangles[next(corner)], triangles[previous(corner)]];
  for (let at = previous(corner); triangles[at] === lost; at = swing(mesh, at))
    triangles[at] = kept;
  valences[kept] += valences[lost] - 4;
  valences[lost] = 0;
  for (const facing of [corner, opposite[corner]]) {
    valences[triangles[facing]]--;
    pair(mesh, opposite[next(facing)], opposite[previous(facing)]);
    opposite[facing] = opposite[next(facing)] = opposite[previous(facing)] = GONE;
  }
}

export function flip(mesh: Corners, corner: number): void {
  const { triangles, opposite, valences } = mesh;
  const other = opposite[corner];
  const [here, there] = [opposite[next(corner)], opposite[next(other)]];
  for (const [own, facing] of [
    [corner, other],
    [other, corner],
  ]) {
    valences[triangles[own]]++;
    valences[triangles[previous(own)]]--;
    triangles[previous(own)] = triangles[facing];
  }
  pair(mesh, corner, there);
  pair(mesh, other, here);
  pair(mesh, next(corner), next(other));
}

/** Without what was collapsed. */
export function compacted({ points, triangles, opposite, valences }: Corners): Mesh {
  const [numbers, kept] = [new Uint32Array(valences.length), new Float32Array(points.length)];
  let [count, corners] = [0, 0];
  for (let v = 0; v < valences.length; v++) {
    if (valences[v] > 0) kept.set(points.subarray(3 * v, 3 * v + 3), 3 * (numbers[v] = count++));
  }
  const faces = new Uint32Array(triangles.length);
  for (let n = 0; n < faces.length; n++)
    if (opposite[n] !== GONE) faces[corners++] = numbers[triangles[n]];
  return { points: kept.slice(0, 3 * count), triangles: faces.slice(0, corners) };
}
