<script setup lang="ts">
import { useDevicePixelRatio, useElementSize } from '@vueuse/core';
import { computed, useTemplateRef } from 'vue';
import { AXES, type Affine, type Vec3 } from '../../core/geometry/affine.ts';
import { turned } from '../../core/geometry/vectors.ts';
import type { Ray } from '../../core/mesh/ray.ts';
import ThreadPins from '../review/remarks/ThreadPins.vue';
import type { Content } from './content.ts';
import { along, type Eye } from './orbit.ts';
import { pickAlong } from './picking.ts';
import { drawScene } from './scene-drawing.ts';
import { listenToScene } from './scene-input.ts';
import { sidesKnown } from './sides.ts';
import SketchMarks from './SketchMarks.vue';
import { tool } from './tools.ts';
import ViewFrame from './ViewFrame.vue';

const props = defineProps<{
  content: Content;
  eye: Eye;
  detail: string;
  patient: boolean;
  /** Its directions are not the animal's, so it has no letters and does not turn. */
  unplaced: boolean;
  /** What it shows is not where it lies in the head, so places there cannot be marked. */
  unfolded?: boolean;
  /** From the world to the axes that the letters name. */
  toHead: Affine;
}>();
const emit = defineEmits<{ hover: [ray: Ray | null] }>();

const canvas = useTemplateRef('canvas');
const { width, height } = useElementSize(canvas);
const { pixelRatio } = useDevicePixelRatio();
const size = computed(() =>
  [width.value, height.value].map((n) => Math.round(n * pixelRatio.value)),
);
const pixelMm = computed(() => (2 * props.eye.halfHeightMm) / height.value);
defineExpose({ width, height });

drawScene({
  container: canvas,
  content: () => props.content,
  eye: () => props.eye,
  size: () => size.value,
  patient: () => props.patient,
});
listenToScene(
  canvas,
  () => props.eye,
  () => !props.unplaced,
  (ray) => pickAlong(ray, props.content),
  (ray) => emit('hover', ray),
);

function onScreen(worldMm: Vec3): { x: number; y: number } {
  return {
    x: width.value / 2 + along(props.eye.right, props.eye, worldMm) / pixelMm.value,
    y: height.value / 2 - along(props.eye.up, props.eye, worldMm) / pixelMm.value,
  };
}

const letters = computed(() => {
  const [right, up] = [props.eye.right, props.eye.up].map((way) => turned(props.toHead, way));
  // An axis that points at the eye has no side of the screen.
  return AXES.filter((axis) => !props.unplaced && Math.hypot(right[axis], up[axis]) > 0.2).flatMap(
    (axis) =>
      [1, -1].map((sign) => {
        const scale = (sign * 0.46) / Math.hypot(right[axis], up[axis]);
        const [x, y] = [
          width.value * (0.5 + scale * right[axis]),
          height.value * (0.5 - scale * up[axis]),
        ];
        return {
          letter: (sign > 0 ? 'RAS' : 'LPI')[axis],
          style: { left: `${x}px`, top: `${y}px` },
        };
      }),
  );
});
</script>

<template>
  <ViewFrame which="3D" title="3D" :detail :pixel-mm>
    <div ref="canvas" class="canvas" :style="{ cursor: tool.inScene ? tool.cursor : 'grab' }" />
    <SketchMarks v-if="height > 0" which="3D" :on-screen />
    <ThreadPins v-if="height > 0 && !unfolded" which="3D" :on-screen />
    <span v-for="{ letter, style } in letters" :key="letter" class="letter" :style>{{
      sidesKnown ? letter : '?'
    }}</span>
    <slot />
    <template #buttons><slot name="buttons" /></template>
  </ViewFrame>
</template>
