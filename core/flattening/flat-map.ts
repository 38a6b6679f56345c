import type { Vec3 } from '../geometry/affine.ts';
import type { Side } from '../labels/mirror.ts';
import { areaMm2 } from '../mesh/measures.ts';
import { vertexNormals } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/surface.ts';
import { vertexAreasMm2 } from '../mesh/topology.ts';
import { Problem } from '../problem.ts';
import { rounded } from '../wording.ts';
import { usualCuts, usualWall } from './anatomy.ts';
import type { Progress } from './descent.ts';
import { nearestTriangle, pathFrom, pathThrough } from './paths.ts';
import { centred, discOf, largestPiece, sheetOf, type Sheet } from './sheet.ts';
import { compacted, unfold } from './unfolding.ts';

export interface Cut {
  /** What a message calls it. */
  name: string;
  pointsMm: Vec3[];
}

export interface Plan {
  side: Side;
  /** 1 at each vertex that is no cortex. Without it, a closed surface's wall is estimated. */
  wall?: Uint8Array;
  cuts: Cut[];
  withUsualCuts: boolean;
}

/** It has all the surface's vertices. Those in none of its triangles lie at the origin. */
export interface FlatMap extends Mesh {
  wallIsEstimated: boolean;
  wallMm2: number;
  /** What lay outside the wall and the cuts, but could not join the map. */
  severedMm2: number;
}

/** More than the cortex is thick, so that a line drawn on the pial surface can cut the white. */
const FARTHEST_MM = 5;

function stripOf(sheet: Sheet, { name, pointsMm }: Cut, isEdge: (at: number) => boolean): number[] {
  const stops = pointsMm.map((point, n) => {
    const [triangle, mm] = nearestTriangle(sheet, point);
    if (mm <= FARTHEST_MM) return triangle;
    throw new Problem(
      `Point ${n + 1} of ${name} lies ${rounded(mm, 1)} mm from the surface.`,
      'Draw the cut on this hemisphere, not inflated, and check whether it is in RAS or LPS.',
    );
  });
  const strip = pathThrough(sheet, stops);
  if (strip.some(isEdge)) return strip;
  const [one, other] = [stops[0], stops[stops.length - 1]].map((end) =>
    pathFrom(sheet, end, isEdge),
  );
  return [...strip, ...(one.length <= other.length ? one : other)];
}

/** Specks and islands in the given wall do not count: it is what lies outside the cortex's rim. */
function wallOf(sheet: Sheet, { wall, side }: Plan): Uint8Array {
  const { triangles, across } = sheet;
  const none = new Uint8Array(triangles.length / 3);
  if (!wall) return across.includes(-1) ? none : usualWall(sheet, side);
  const touching = none.map(
    (_, t) => wall[triangles[3 * t]] | wall[triangles[3 * t + 1]] | wall[triangles[3 * t + 2]],
  );
  return largestPiece(sheet, touching);
}

/** Turns a layout to look like the lateral view: dorsal up, and the left side's front to the left. */
function upright(layout: Float64Array, disc: Mesh, side: Side): Float64Array {
  const outwards = side === 'left' ? -1 : 1;
  const flat = centred({ ...disc, points: Float32Array.from(layout) });
  const [folded, normals, areas] = [centred(disc), vertexNormals(disc), vertexAreasMm2(disc)];
  let [cos, sin] = [0, 0];
  areas.forEach((area, vertex) => {
    const at = 3 * vertex;
    const weight = area * Math.max(0.01, outwards * normals[at]);
    const [right, up] = [outwards * folded[at + 1], folded[at + 2]];
    cos += weight * (flat[at] * right + flat[at + 1] * up);
    sin += weight * (flat[at] * up - flat[at + 1] * right);
  });
  const angle = Math.atan2(sin, cos);
  [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return flat.map((value, n) =>
    n % 3 === 0
      ? cos * value - sin * flat[n + 1]
      : n % 3 === 1
        ? cos * value + sin * flat[n - 1]
        : 0,
  );
}

/** A cut takes out a strip one triangle wide, so no vertex is doubled and vertex data still fits. */
export function flatMap(surface: Mesh, plan: Plan, progress: Progress): FlatMap {
  const sheet = sheetOf(surface);
  const { points, across } = sheet;
  const wall = wallOf(sheet, plan);
  const isEdge = (t: number): boolean =>
    wall[t] === 1 || across[3 * t] < 0 || across[3 * t + 1] < 0 || across[3 * t + 2] < 0;
  const strips = [
    ...(plan.withUsualCuts ? usualCuts(sheet, plan.side, isEdge) : []),
    ...plan.cuts.map((cut) => stripOf(sheet, cut, isEdge)),
  ];
  const kept = wall.map((isWall) => 1 - isWall);
  for (const triangle of strips.flat()) kept[triangle] = 0;

  const triangles = discOf(sheet, kept);
  const disc = compacted({ points, triangles });
  if (!(areaMm2(disc) > 0)) {
    throw new Problem(
      'Nothing is left of it without the medial wall and the cuts.',
      "Check that it is a hemisphere, and that the wall is not the cortex's mask.",
    );
  }
  const layout = upright(unfold(disc, progress), disc, plan.side);
  const flat = new Float32Array(points.length);
  disc.sources.forEach((vertex, n) => flat.set(layout.subarray(3 * n, 3 * n + 3), 3 * vertex));
  const areaOf = (chosen: Uint8Array): number =>
    areaMm2({ points, triangles: sheet.triangles.filter((_, n) => chosen[Math.floor(n / 3)]) });
  return {
    points: flat,
    triangles,
    wallIsEstimated: !plan.wall && wall.includes(1),
    wallMm2: areaOf(wall),
    severedMm2: Math.max(0, areaOf(kept) - areaMm2(disc)),
  };
}
