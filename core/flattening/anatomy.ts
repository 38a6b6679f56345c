import { perAxis, type Vec3 } from '../geometry/affine.ts';
import type { Side } from '../labels/mirror.ts';
import { boxOfMesh } from '../mesh/measures.ts';
import { nearest } from '../mesh/vertices.ts';
import { pathFrom, pathThrough } from './paths.ts';
import { levelled } from './posture.ts';
import { centresOf, largestPiece, type Sheet } from './sheet.ts';

// Places in a macaque's hemisphere, as shares of its box when it is level:
// from medial, from behind and from below.

const AROUND_THE_WALL: Record<string, Vec3> = {
  splenium: [0.06, 0.37, 0.55],
  callosalBody: [0.03, 0.55, 0.67],
  genu: [0.03, 0.79, 0.62],
  rostrum: [0.03, 0.7, 0.46],
  basalForebrain: [0.1, 0.68, 0.33],
  perforatedSubstance: [0.32, 0.64, 0.31],
  uncus: [0.36, 0.57, 0.12],
  hippocampalFissure: [0.42, 0.45, 0.21],
  isthmus: [0.33, 0.37, 0.39],
};

/** Each runs from its place to the medial wall. */
const CUTS: Record<string, Vec3> = {
  calcarine: [0.45, 0, 0.5],
  cingulate: [0.05, 0.5, 1],
  frontal: [0.1, 1, 0.55],
  orbital: [0.7, 0.78, 0.42],
  temporal: [0.75, 0.55, 0.05],
};

/** Finds the triangle at a place. */
export type Placer = (shares: Vec3) => number;

export function placerOf(sheet: Sheet, side: Side): Placer {
  const { triangles } = sheet;
  const centres = centresOf({ points: levelled(sheet, side), triangles });
  const { min, max } = boxOfMesh({ points: centres, triangles });
  if (side === 'left') [min[0], max[0]] = [max[0], min[0]];
  return (shares) => {
    const place = perAxis((a) => min[a] + shares[a] * (max[a] - min[a]));
    return nearest(centres, place)[0];
  };
}

/** The triangles of a hemisphere's medial wall, estimated from where it usually lies. */
export function usualWall(sheet: Sheet, place: Placer): Uint8Array {
  const stops = Object.values(AROUND_THE_WALL).map(place);
  const offLoop = new Uint8Array(sheet.across.length / 3).fill(1);
  for (const triangle of pathThrough(sheet.graph, [...stops, stops[0]])) offLoop[triangle] = 0;
  return largestPiece(sheet, offLoop).map((isCortex) => 1 - isCortex);
}

export function usualCuts({ graph }: Sheet, place: Placer, edge: Uint8Array): number[] {
  return Object.values(CUTS).flatMap((end) => pathFrom(graph, place(end), (at) => edge[at] === 1));
}
