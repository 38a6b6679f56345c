<script setup lang="ts">
import { Layers2, RotateCcw } from '@lucide/vue';
import { useDevicePixelRatio, useElementSize, watchDebounced } from '@vueuse/core';
import { computed, onMounted, onScopeDispose, useTemplateRef, watch } from 'vue';
import { AXES } from '../../core/geometry/affine.ts';
import IconButton from '../common/IconButton.vue';
import { stroking } from '../project/edits.ts';
import { activeLabel } from '../project/state.ts';
import { voxelRevision } from '../project/voxels.ts';
import { coats } from './coats.ts';
import { cursorMm, sceneBox, showPlanes } from './navigation.ts';
import { useOrbit } from './orbit.ts';
import { createScene, type Scene } from './scene.ts';
import { sidesKnown } from './sides.ts';
import { REST_MS, useActiveSurface } from './surface.ts';
import ViewFrame from './ViewFrame.vue';

const canvas = useTemplateRef('canvas');
const { width, height } = useElementSize(canvas);
const { pixelRatio } = useDevicePixelRatio();
const { eye, reset } = useOrbit(canvas);
const surface = useActiveSurface();
const colour = computed(() => activeLabel.value?.colour ?? '#ffffff');

let scene: Scene | undefined;
let planesAreStale = true;
let frame = 0;

/** The slices come first: nothing is drawn here during a stroke. */
function draw(): void {
  frame = 0;
  if (!scene || stroking.value || width.value * height.value === 0) return;
  if (planesAreStale)
    scene.setPlanes(sceneBox.value, cursorMm.value, showPlanes.value ? coats.value : []);
  planesAreStale = false;
  const size = [width.value, height.value].map((length) => Math.round(length * pixelRatio.value));
  scene.draw(eye.value, colour.value, size);
}

function redraw(): void {
  frame ||= requestAnimationFrame(draw);
}

function recut(): void {
  planesAreStale = true;
  redraw();
}

const letters = computed(() => {
  const { right, up } = eye.value;
  const reach = 0.46 * Math.min(width.value, height.value);
  // An axis that points at the eye has no side of the screen.
  return AXES.filter((axis) => Math.hypot(right[axis], up[axis]) > 0.2).flatMap((axis) =>
    [1, -1].map((sign) => {
      const scale = (sign * reach) / Math.hypot(right[axis], up[axis]);
      const [x, y] = [width.value / 2 + scale * right[axis], height.value / 2 - scale * up[axis]];
      return { letter: (sign > 0 ? 'RAS' : 'LPI')[axis], style: { left: `${x}px`, top: `${y}px` } };
    }),
  );
});

onMounted(() => {
  // The first slices are not kept waiting for this view's shaders.
  const sources = [coats, cursorMm, voxelRevision, stroking];
  const update = (): void => {
    if (canvas.value) scene ??= createScene(canvas.value, redraw);
    recut();
  };
  watchDebounced(sources, update, { debounce: REST_MS / 2, immediate: true });
});
watch(showPlanes, recut);
watch([eye, colour, width, height, pixelRatio], redraw);
watch(surface, () => {
  scene?.setSurface(surface.value);
  redraw();
});
onScopeDispose(() => {
  cancelAnimationFrame(frame);
  scene?.dispose();
  scene = undefined;
});
</script>

<template>
  <ViewFrame
    which="3D"
    title="3D"
    :detail="surface ? (activeLabel?.name ?? '') : ''"
    :pixel-mm="(2 * eye.halfHeightMm) / height"
  >
    <div ref="canvas" class="canvas" />
    <span v-for="{ letter, style } in letters" :key="letter" class="letter" :style>{{
      sidesKnown ? letter : '?'
    }}</span>
    <template #buttons>
      <IconButton
        :icon="Layers2"
        label="Slice planes"
        :pressed="showPlanes"
        @click="showPlanes = !showPlanes"
      />
      <IconButton :icon="RotateCcw" label="Reset the 3D view" @click="reset" />
    </template>
  </ViewFrame>
</template>

<style scoped>
.canvas {
  cursor: grab;
}
</style>
