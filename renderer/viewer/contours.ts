import { shallowRef } from 'vue';
import { normalOf, worldAt, type Raster } from '../../core/display/raster.ts';
import type { Axis } from '../../core/geometry/affine.ts';
import { corners } from '../../core/geometry/grid.ts';
import { dot } from '../../core/geometry/vectors.ts';
import { boxOfMesh } from '../../core/mesh/measures.ts';
import { sectionAt } from '../../core/mesh/section.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { remembered } from '../../core/remembered.ts';
import type { Part } from './content.ts';

/** The meshes that draw their contours in the slices. */
export const contoured = shallowRef<Pick<Part, 'mesh' | 'colour'>[]>([]);

export const boxOf = remembered(boxOfMesh);

const lastSections = remembered<Mesh, Map<Axis, { plane: string; ends: Float32Array }>>(
  () => new Map(),
);

/** Where a picture's plane cuts a mesh. The last of each view is kept, as a pan leaves the plane as it is. */
export function contourOf(mesh: Mesh, view: Axis, raster: Raster): Float32Array {
  const [normal, originMm] = [normalOf(raster), worldAt(raster, 0, 0)];
  const atMm = dot(normal, originMm);
  const [plane, last] = [
    [...normal, atMm].map((n) => n.toFixed(5)).join(),
    lastSections(mesh).get(view),
  ];
  if (last?.plane === plane) return last.ends;
  const sides = new Set(
    corners(boxOf(mesh)).map((corner) => Math.sign(dot(normal, corner) - atMm)),
  );
  const ends = sides.size > 1 ? sectionAt(mesh, originMm, normal) : new Float32Array();
  lastSections(mesh).set(view, { plane, ends });
  return ends;
}
