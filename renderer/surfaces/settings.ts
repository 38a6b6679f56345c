import { computed, ref, watch } from 'vue';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { labelLayer, view, viewOf } from '../project/state.ts';
import { cursorMm, goTo } from '../viewer/navigation.ts';

export const scene = computed(() => view.value.scene);
export const inSurfaces = computed(() => view.value.workspace === 'Surfaces');
/** The 3D view shows everything, and not the active label alone. */
export const showsAll = computed(() => inSurfaces.value || scene.value.inCurate);

/** What the last click in 3D met, until the cursor moves on or other names apply. */
export const pickedName = ref('');

const level = (): unknown => labelLayer.value && viewOf(labelLayer.value).level;
watch([cursorMm, level, () => scene.value.colours], () => (pickedName.value = ''), {
  flush: 'sync',
});

export function goToPicked(worldMm: Vec3, name: string): void {
  goTo(worldMm);
  pickedName.value = name;
}
