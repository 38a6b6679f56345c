import { distance } from '../geometry/affine.ts';
import type { Side } from '../labels/mirror.ts';
import { areaMm2 } from '../mesh/measures.ts';
import { cornersOf, rimsOf } from '../mesh/topology.ts';
import { pointAt } from '../mesh/vertices.ts';
import { Problem } from '../problem.ts';
import { placerOf, usualCuts, usualWall } from './anatomy.ts';
import { joinVertices, pathFrom, pathThrough } from './paths.ts';
import { largestPiece, type Sheet } from './sheet.ts';

export interface Plan {
  side: Side;
  /** 1 at each vertex that is no cortex. Without it, the wall is estimated unless it is gone. */
  wall?: Uint8Array;
  /** The vertices that each drawn cut passes through. */
  cuts: number[][];
  withUsualCuts: boolean;
}

/** Of the root of the area. A medial wall's rim is about 1.3, and a shorter one is a mere hole. */
const SHORTEST_RIM = 0.5;
/** Of all triangles. The rest may be crumbs, but not a second hemisphere. */
const LEAST_PIECE = 0.8;

function requireOnePiece(sheet: Sheet): void {
  const piece = largestPiece(sheet, new Uint8Array(sheet.across.length / 3).fill(1));
  if (piece.reduce((sum, each) => sum + each) >= LEAST_PIECE * piece.length) return;
  throw new Problem('It is in several large pieces.', 'Give the surface of one hemisphere.');
}

/** The triangles that have one of the vertices. */
function touching({ triangles: t }: Sheet, marks: Uint8Array): Uint8Array {
  const none = new Uint8Array(t.length / 3);
  return none.map((_, n) => marks[t[3 * n]] | marks[t[3 * n + 1]] | marks[t[3 * n + 2]]);
}

/** The triangles along the rim of a surface whose wall is already gone. */
function openingOf(sheet: Sheet): Uint8Array | undefined {
  const [rim = []] = rimsOf(sheet);
  const places = rim.map((vertex) => pointAt(sheet.points, vertex));
  const mm = places.reduce((sum, at, n) => sum + distance(at, places[(n + 1) % rim.length]), 0);
  if (!(mm > SHORTEST_RIM * Math.sqrt(areaMm2(sheet)))) return undefined;
  const marks = new Uint8Array(sheet.points.length / 3);
  for (const vertex of rim) marks[vertex] = 1;
  return touching(sheet, marks);
}

/** The triangles beside a drawn line. If it does not reach the edge, its nearer end is led there. */
function stripOf(sheet: Sheet, vertices: number[], edge: Uint8Array): number[] {
  const { triangles, graph } = sheet;
  const { starts, items } = cornersOf(sheet);
  const line = joinVertices(sheet, vertices);
  const stops = line.flatMap((vertex, n) => {
    const around = [...items.subarray(starts[vertex], starts[vertex + 1])];
    const onward = around.find((at) => triangles[at + (at % 3 === 2 ? -2 : 1)] === line[n + 1]);
    return around.length > 0 ? Math.floor((onward ?? around[0]) / 3) : [];
  });
  const strip = pathThrough(graph, stops);
  if (strip.length === 0 || strip.some((at) => edge[at])) return strip;
  const [one, other] = [stops[0], stops[stops.length - 1]].map((end) =>
    pathFrom(graph, end, (at) => edge[at] === 1),
  );
  return [...strip, ...(one.length <= other.length ? one : other)];
}

/** The triangles of the medial wall, and those that neither it nor a cut takes. */
export function cutOpen(sheet: Sheet, plan: Plan): { wall: Uint8Array; kept: Uint8Array } {
  requireOnePiece(sheet);
  const [place, opening] = [placerOf(sheet, plan.side), openingOf(sheet)];
  const none = new Uint8Array(sheet.triangles.length / 3);
  // Specks in a given wall do not count, or each gap in a parcellation would tear the map.
  const given = plan.wall && largestPiece(sheet, touching(sheet, plan.wall));
  const wall = given ?? (opening ? none : usualWall(sheet, place));
  const edge = wall.map((isWall, at) => isWall | (opening ?? none)[at]);
  if (!edge.includes(1)) {
    throw new Problem(
      'No vertex is marked as medial wall, and a closed surface cannot lie flat.',
      'Give another mask, or none to have the wall estimated.',
    );
  }
  const kept = wall.map((isWall) => 1 - isWall);
  const take = (strip: number[]): void => strip.forEach((at) => ([kept[at], edge[at]] = [0, 1]));
  if (plan.withUsualCuts) take(usualCuts(sheet, place, edge));
  for (const cut of plan.cuts) take(stripOf(sheet, cut, edge));
  return { wall, kept };
}
