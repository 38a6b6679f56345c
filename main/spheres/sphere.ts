import { sulcalDepthOf } from '../../core/cortex/inflating.ts';
import type { Progress } from '../../core/flattening/descent.ts';
import { meshOf } from '../../core/flattening/globe.ts';
import { onUnitSphere } from '../../core/flattening/rounding.ts';
import { centred, sheetOf, woundOutwards } from '../../core/flattening/sheet.ts';
import { AXES, fromRows } from '../../core/geometry/affine.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { vertexAreasMm2 } from '../../core/mesh/topology.ts';
import { turnAndScales } from '../../core/transform/rigid.ts';
import { turned } from './turning.ts';

/** A closed surface on a sphere about the origin, turned to face as the surface does. */
export function sphereOf(surface: Mesh, progress: Progress): Mesh {
  const sheet = sheetOf(surface);
  const layout = onUnitSphere(sheet, progress);
  const [folded, areas] = [centred(surface), vertexAreasMm2(surface)];
  const moment = (row: number, column: number): number =>
    areas.reduce((sum, area, n) => sum + area * folded[3 * n + row] * layout[3 * n + column], 0);
  const { turn } = turnAndScales(fromRows(AXES.map((r) => [...AXES.map((c) => moment(r, c)), 0])));
  return meshOf({ layout: turned(layout, turn), triangles: sheet.triangles });
}

/** In millimetres and positive in sulci, whichever way the triangles wind. */
export function depthOf(surface: Mesh): Float32Array {
  return sulcalDepthOf({ points: surface.points, triangles: woundOutwards(surface) });
}
