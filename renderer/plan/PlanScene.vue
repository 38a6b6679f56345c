<script setup lang="ts">
import { RotateCcw } from '@lucide/vue';
import { computed, onScopeDispose, shallowRef, watchEffect } from 'vue';
import { IDENTITY } from '../../core/geometry/affine.ts';
import { alongRay, type Ray } from '../../core/mesh/ray.ts';
import { treeOf, valueAt } from '../../core/mesh/tree.ts';
import { fixed } from '../../core/planning/coordinates.ts';
import ActionButton from '../common/ActionButton.vue';
import ColourBar from '../surfaces/ColourBar.vue';
import { making } from '../surfaces/keeping.ts';
import { contoured } from '../viewer/contours.ts';
import { cursorMm } from '../viewer/navigation.ts';
import { stretchOf } from '../viewer/picking.ts';
import SceneView from '../viewer/SceneView.vue';
import { showSketches, type Sketch } from '../viewer/sketches.ts';
import { RESET_VIEW } from './actions.ts';
import { turnSlices } from './along.ts';
import { loading, skull } from './anatomy.ts';
import {
  BONE_COLOUR,
  colourBar,
  entries,
  keepEntries,
  measure,
  MEASURE_NAMES,
} from './colouring.ts';
import { content, eye } from './content.ts';
import { CHAMBER_COLOUR, ellipsoid } from './hard-parts.ts';
import { boneAt, shownSurface } from './measuring.ts';
import { chambers } from './results.ts';
import { distanceSketches, markSketches, probeSketches } from './sketching.ts';
import { keepSoftParts } from './soft-parts.ts';
import { stored } from './state.ts';
import { upright } from './upright.ts';

const INNER_COLOUR = '#c9a26b';

const hovered = shallowRef<Ray | null>(null);

function underPointer(): Sketch[] {
  const [ray, mesh] = [hovered.value, shownSurface.value];
  if (!ray || !mesh) return [];
  const [start, end] = stretchOf(ray, content.value.clip);
  const hit = treeOf(mesh)
    .all(ray)
    .find(({ distanceMm }) => distanceMm >= start && distanceMm < end);
  if (!hit) return [];
  const [atMm, name] = [alongRay(ray, hit.distanceMm), measure.value];
  const value =
    name && entries.value && mesh === skull.value?.outer
      ? valueAt(entries.value.values[name], hit)
      : NaN;
  const mapped = name && Number.isFinite(value) ? ` · ${MEASURE_NAMES[name]} ${fixed(value)}` : '';
  return [{ lines: [], note: { atMm, text: boneAt(atMm) + mapped }, views: ['3D'] }];
}

turnSlices();
keepSoftParts();
keepEntries();
for (const source of [probeSketches, markSketches, distanceSketches, underPointer])
  showSketches(source);
showSketches(() =>
  skull.value ? [{ lines: [], handles: [cursorMm.value], views: ['3D'], tone: 'cursor' }] : [],
);
watchEffect(() => {
  const walls = chambers.value.flatMap(({ result }) =>
    result ? { mesh: result.mesh, colour: CHAMBER_COLOUR } : [],
  );
  const bone = skull.value
    ? [
        { mesh: skull.value.inner, colour: INNER_COLOUR },
        { mesh: skull.value.outer, colour: BONE_COLOUR },
      ]
    : [];
  contoured.value = [...bone, ...walls, ...ellipsoid.value];
});
onScopeDispose(() => (contoured.value = []));

const busy = computed(() => making.value > 0 || loading.value);
</script>

<template>
  <SceneView
    :content
    :eye
    :detail="busy ? 'Working…' : ''"
    patient
    :unplaced="false"
    :to-head="upright?.toFrame ?? IDENTITY"
    :aria-busy="busy"
    @hover="hovered = $event"
  >
    <ColourBar v-if="colourBar && shownSurface === skull?.outer" :bar="colourBar" />
    <p v-if="stored?.skull?.estimate" class="estimate warning">Skull estimated from the T1</p>
    <template #buttons><ActionButton :icon="RotateCcw" :action="RESET_VIEW" /></template>
  </SceneView>
</template>

<style scoped>
.estimate {
  position: absolute;
  top: 1.7rem;
  left: 0.6rem;
  font-size: 0.9rem;
  pointer-events: none;
}
</style>
