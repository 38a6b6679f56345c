import { perAxis } from '../geometry/affine.ts';
import { boxCentre } from '../geometry/grid.ts';
import { areaMm2, boxOfMesh } from './measures.ts';
import type { SurfaceState } from './stored.ts';
import type { Mesh } from './surface.ts';

/** The order in which a surface morphs. Up to pial it lies where the tissue does. */
export const MORPH_STATES: readonly SurfaceState[] = [
  'white',
  'mid',
  'pial',
  'inflated',
  'sphere',
  'flat',
];
export const [MID, PIAL, FLAT] = [1, 2, 5];

/** One of a surface's shapes, with its place in that order. */
export interface Stop {
  at: number;
  mesh: Mesh;
}

const HALF_GAP_MM = 1;

/**
 * An inflated, round or flat hemisphere, moved to where the anatomical one is and clear of the
 * other side. A sphere, whose radius means nothing, also gets that one's area.
 */
export function placedBeside(mesh: Mesh, state: SurfaceState, anatomy: Mesh, sign: number): Mesh {
  const scale = state === 'sphere' ? Math.sqrt(areaMm2(anatomy) / areaMm2(mesh)) : 1;
  const [own, box] = [boxOfMesh(mesh), boxOfMesh(anatomy)];
  const shift = perAxis((axis) => boxCentre(box)[axis] - scale * boxCentre(own)[axis]);
  if (sign > 0) shift[0] = box.min[0] + HALF_GAP_MM - scale * own.min[0];
  if (sign < 0) shift[0] = box.max[0] - HALF_GAP_MM - scale * own.max[0];
  return {
    points: mesh.points.map((mm, n) => scale * mm + shift[n % 3]),
    triangles: mesh.triangles,
  };
}

/** The stops on both sides of a place, and how far it is from the first. They are in rising order. */
export function stopsAround(
  stops: readonly Stop[],
  at: number,
): [from: Stop, to: Stop, share: number] {
  const from = stops.findLast((stop) => stop.at <= at) ?? stops[0];
  const to = stops.find((stop) => stop.at >= at) ?? from;
  return [from, to, from === to ? 0 : (at - from.at) / (to.at - from.at)];
}

/** The surface at a place. It takes the later shape's triangles, so a flat map's cuts open at once. */
export function morphed(stops: readonly Stop[], at: number): Mesh {
  const [{ mesh: from }, { mesh: to }, share] = stopsAround(stops, at);
  if (from === to) return from;
  const points = new Float32Array(from.points.length);
  for (let n = 0; n < points.length; n++)
    points[n] = from.points[n] + share * (to.points[n] - from.points[n]);
  return { points, triangles: to.triangles };
}
