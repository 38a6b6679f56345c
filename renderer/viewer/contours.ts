import { shallowRef } from 'vue';
import type { Axis } from '../../core/geometry/affine.ts';
import { boxOfMesh } from '../../core/mesh/measures.ts';
import { sectionOf } from '../../core/mesh/section.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { remembered } from '../../core/remembered.ts';
import type { Part } from './content.ts';

/** The meshes that draw their contours in the slices. */
export const contoured = shallowRef<Pick<Part, 'mesh' | 'colour'>[]>([]);

export const boxOf = remembered(boxOfMesh);

const lastSections = remembered<Mesh, Map<Axis, { atMm: number; ends: Float32Array }>>(
  () => new Map(),
);

export function contourOf(mesh: Mesh, axis: Axis, atMm: number): Float32Array {
  const [{ min, max }, last] = [boxOf(mesh), lastSections(mesh).get(axis)];
  if (last?.atMm === atMm) return last.ends;
  const ends =
    atMm < min[axis] || atMm > max[axis] ? new Float32Array() : sectionOf(mesh, axis, atMm);
  lastSections(mesh).set(axis, { atMm, ends });
  return ends;
}
