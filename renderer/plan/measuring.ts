import { computed, shallowRef, watch } from 'vue';
import { distance, type Vec3 } from '../../core/geometry/affine.ts';
import { pathAlong } from '../../core/mesh/geodesic.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { treeOf, valueAt } from '../../core/mesh/tree.ts';
import { fixed } from '../../core/planning/coordinates.ts';
import { project } from '../project/state.ts';
import { skull } from './anatomy.ts';
import { settings, stored } from './state.ts';

/** A point this near to a surface counts as on it. */
const ON_SURFACE_MM = 1;

export const shownSurface = computed(
  (): Mesh | undefined => skull.value?.[settings.value.surface] ?? skull.value?.outer,
);

/** The two ends of a distance, or the first. */
export const endsMm = shallowRef<Vec3[]>([]);
watch([project, () => settings.value.step], () => (endsMm.value = []));

export function addEnd(atMm: Vec3): void {
  endsMm.value = endsMm.value.length === 1 ? [...endsMm.value, atMm] : [atMm];
}

export const measured = computed(() => {
  const [mesh, [fromMm, toMm]] = [shownSurface.value, endsMm.value];
  if (!toMm) return null;
  const isOn = (atMm: Vec3): boolean =>
    !!mesh && (treeOf(mesh).nearest(atMm)?.distanceMm ?? Infinity) <= ON_SURFACE_MM;
  const path = mesh && isOn(fromMm) && isOn(toMm) ? pathAlong(mesh, fromMm, toMm) : null;
  const along = path ? `, ${fixed(path.lengthMm)} mm along the surface` : '';
  return { path, text: `${fixed(distance(fromMm, toMm))} mm straight${along}` };
});

/** The thickness at the nearest place on the outer surface, for a point on or in the bone. */
export function boneAt(worldMm: Vec3): string {
  const place = skull.value && treeOf(skull.value.outer).nearest(worldMm);
  if (!skull.value || !place) return '';
  const mm = valueAt(skull.value.thicknessMm, place);
  if (place.distanceMm > mm + ON_SURFACE_MM) return '';
  return mm > 0
    ? `Bone ${fixed(mm)} mm${stored.value?.skull?.estimate ? ' (estimate)' : ''}`
    : 'No bone';
}
