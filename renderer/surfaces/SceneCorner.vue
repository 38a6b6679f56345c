<script setup lang="ts">
import { Boxes, Focus, Layers2, RotateCcw } from '@lucide/vue';
import { computed, onScopeDispose, useTemplateRef, watchEffect } from 'vue';
import { IDENTITY } from '../../core/geometry/affine.ts';
import { counted } from '../../core/wording.ts';
import ActionButton from '../common/ActionButton.vue';
import IconButton from '../common/IconButton.vue';
import { boxOf, contoured } from '../viewer/contours.ts';
import { meshBox } from '../viewer/navigation.ts';
import SceneView from '../viewer/SceneView.vue';
import { showSketches } from '../viewer/sketches.ts';
import { FRAME, RESET_VIEW, viewSize } from './aiming.ts';
import ColourBar from './ColourBar.vue';
import { boxAroundAll, content, eye, isFlat, isoParts, planesShown, sideNotes } from './content.ts';
import { followContext } from './context.ts';
import { openPointsMm } from './cuts.ts';
import { followLabels, unmeshed } from './following.ts';
import { making } from './keeping.ts';
import { colourBar } from './overlays.ts';
import { inSurfaces, pickedName, scene, showsAll } from './settings.ts';
import { unfolded } from './shapes.ts';
import { markedMm, sheetContours } from './sheet-parts.ts';
import { structureParts } from './structure-parts.ts';

const view = useTemplateRef('view');
const inSight = computed(() => !!view.value?.width && !!view.value.height);

followLabels(() => inSight.value || inSurfaces.value);
followContext(() => showsAll.value);
showSketches(() =>
  inSurfaces.value && markedMm.value
    ? [{ lines: [], handles: [markedMm.value], views: ['3D'], tone: 'cursor' }]
    : [],
);
showSketches(() =>
  openPointsMm.value.length
    ? [{ lines: [], handles: openPointsMm.value, views: ['3D'], tone: 'guide' }]
    : [],
);
showSketches(() => sideNotes.value.map((note) => ({ lines: [], note, views: ['3D'] })));
watchEffect(() => (viewSize.value = [view.value?.width || 1, view.value?.height || 1]));
watchEffect(() => {
  const made = inSurfaces.value ? [structureParts, isoParts] : [];
  contoured.value = scene.value.contours
    ? [...made, sheetContours].flatMap(({ value }) =>
        value.map(({ mesh, colour }) => ({ mesh, colour })),
      )
    : [];
});
watchEffect(() => {
  const boxes = sheetContours.value.map(({ mesh }) => boxOf(mesh));
  meshBox.value = boxes.length > 0 ? boxAroundAll(boxes) : null;
});
onScopeDispose(() => (contoured.value = []));

const detail = computed(() => {
  if (unmeshed.value > 0) return `Meshing ${counted(unmeshed.value, 'structure')}…`;
  if (making.value > 0) return 'Working…';
  return pickedName.value || (showsAll.value ? '' : (structureParts.value.at(0)?.name ?? ''));
});
</script>

<template>
  <SceneView
    ref="view"
    :content
    :eye
    :detail
    :patient="!inSurfaces || planesShown"
    :unplaced="isFlat"
    :unfolded="showsAll && unfolded"
    :to-head="IDENTITY"
    :aria-busy="unmeshed + making > 0"
  >
    <ColourBar v-if="showsAll && colourBar" :bar="colourBar" />
    <template #buttons>
      <IconButton
        v-if="!inSurfaces"
        :icon="Boxes"
        label="All structures and surfaces"
        :pressed="scene.inCurate"
        @click="scene.inCurate = !scene.inCurate"
      />
      <IconButton
        :icon="Layers2"
        label="Slice planes"
        :pressed="planesShown"
        @click="planesShown = !planesShown"
      />
      <ActionButton v-if="inSurfaces" :icon="Focus" :action="FRAME" />
      <ActionButton :icon="RotateCcw" :action="RESET_VIEW" />
    </template>
  </SceneView>
</template>
