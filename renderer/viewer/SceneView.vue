<script setup lang="ts">
import { Layers2, RotateCcw } from '@lucide/vue';
import { useDevicePixelRatio, useElementSize } from '@vueuse/core';
import { computed, useTemplateRef } from 'vue';
import { AXES } from '../../core/geometry/affine.ts';
import IconButton from '../common/IconButton.vue';
import { showPlanes } from './navigation.ts';
import { useOrbit } from './orbit.ts';
import { drawScene } from './scene-drawing.ts';
import { sidesKnown } from './sides.ts';
import ViewFrame from './ViewFrame.vue';

const canvas = useTemplateRef('canvas');
const { width, height } = useElementSize(canvas);
const { pixelRatio } = useDevicePixelRatio();
const { eye, reset } = useOrbit(canvas);
const size = computed(() =>
  [width.value, height.value].map((n) => Math.round(n * pixelRatio.value)),
);
const shownName = drawScene(canvas, eye, size);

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
</script>

<template>
  <ViewFrame which="3D" title="3D" :detail="shownName" :pixel-mm="(2 * eye.halfHeightMm) / height">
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
