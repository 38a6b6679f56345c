import type { Side } from '../labels/mirror.ts';
import { areaMm2 } from '../mesh/measures.ts';
import { vertexNormals } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/surface.ts';
import { vertexAreasMm2 } from '../mesh/topology.ts';
import { Problem } from '../problem.ts';
import { cutOpen, type Plan } from './cutting.ts';
import type { Progress } from './descent.ts';
import { levelled } from './posture.ts';
import { centred, discOf, sheetOf } from './sheet.ts';
import { compacted, unfold } from './unfolding.ts';

/** It has all the surface's vertices. Those in none of its triangles lie at the origin. */
export interface FlatMap extends Mesh {
  wallIsEstimated: boolean;
  wallMm2: number;
  /** What lay outside the wall and the cuts, but could not join the map. */
  severedMm2: number;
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
  const { points } = sheet;
  const { wall, kept } = cutOpen(sheet, plan);
  const triangles = discOf(sheet, kept);
  const disc = compacted({ points: levelled(sheet, plan.side), triangles });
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
    severedMm2: Math.max(0, areaOf(kept) - areaMm2({ points, triangles })),
  };
}
