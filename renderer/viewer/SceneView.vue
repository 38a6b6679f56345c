<script setup lang="ts">
import { Layers2, RotateCcw } from '@lucide/vue';
import { useDevicePixelRatio, useElementSize } from '@vueuse/core';
import { computed, useTemplateRef } from 'vue';
import { AXES, type Vec3 } from '../../core/geometry/affine.ts';
import IconButton from '../common/IconButton.vue';
import { showPlanes } from './navigation.ts';
import { useOrbit } from './orbit.ts';
import { drawScene } from './scene-drawing.ts';
import { sidesKnown } from './sides.ts';
import SketchMarks from './SketchMarks.vue';
import { tool } from './tools.ts';
import ViewFrame from './ViewFrame.vue';

const canvas = useTemplateRef('canvas');
const { width, height } = useElementSize(canvas);
const { pixelRatio } = useDevicePixelRatio();
const { eye, reset } = useOrbit(canvas);
const size = computed(() =>
  [width.value, height.value].map((n) => Math.round(n * pixelRatio.value)),
);
const shownName = drawScene(canvas, eye, size);

function onScreen(worldMm: Vec3): { x: number; y: number } {
  const { right, up, targetMm, halfHeightMm } = eye.value;
  const along = (way: Vec3): number =>
    AXES.reduce<number>((sum, a) => sum + way[a] * (worldMm[a] - targetMm[a]), 0) / halfHeightMm;
  return {
    x: (width.value + along(right) * height.value) / 2,
    y: ((1 - along(up)) * height.value) / 2,
  };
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
</script>

<template>
  <ViewFrame which="3D" title="3D" :detail="shownName" :pixel-mm="(2 * eye.halfHeightMm) / height">
    <div ref="canvas" class="canvas" :style="{ cursor: tool.inScene ? tool.cursor : 'grab' }" />
    <SketchMarks which="3D" :on-screen />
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
