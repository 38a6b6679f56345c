import { perAxis, type Vec3 } from '../geometry/affine.ts';
import type { Side } from '../labels/mirror.ts';
import { nearestTriangle, pathFrom, pathThrough } from './paths.ts';
import { largestPiece, type Sheet } from './sheet.ts';

// Places in a macaque's hemisphere, as shares of its box: from medial, from behind and from below.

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

/** Each runs from its last place to the medial wall. */
const CUTS: Record<string, Vec3[]> = {
  calcarine: [[0.45, 0, 0.5]],
  cingulate: [[0.05, 0.5, 1]],
  frontal: [[0.1, 1, 0.55]],
  orbital: [[0.7, 0.78, 0.42]],
  temporal: [[0.75, 0.55, 0.05]],
};

function placer(sheet: Sheet, side: Side): (shares: Vec3) => number {
  const [low, high] = [perAxis(() => Infinity), perAxis(() => -Infinity)];
  sheet.centres.forEach((value, n) => {
    low[n % 3] = Math.min(low[n % 3], value);
    high[n % 3] = Math.max(high[n % 3], value);
  });
  if (side === 'left') [low[0], high[0]] = [high[0], low[0]];
  return (shares) =>
    nearestTriangle(
      sheet,
      perAxis((a) => low[a] + shares[a] * (high[a] - low[a])),
    )[0];
}

/** The triangles of a closed hemisphere's medial wall, estimated from where it usually lies. */
export function usualWall(sheet: Sheet, side: Side): Uint8Array {
  const stops = Object.values(AROUND_THE_WALL).map(placer(sheet, side));
  const offLoop = new Uint8Array(sheet.across.length / 3).fill(1);
  for (const triangle of pathThrough(sheet, [...stops, stops[0]])) offLoop[triangle] = 0;
  return largestPiece(sheet, offLoop).map((isCortex) => 1 - isCortex);
}

export function usualCuts(sheet: Sheet, side: Side, isEdge: (at: number) => boolean): number[][] {
  const place = placer(sheet, side);
  return Object.values(CUTS).map((places) => {
    const stops = places.map(place);
    return [...pathThrough(sheet, stops), ...pathFrom(sheet, stops[stops.length - 1], isEdge)];
  });
}
