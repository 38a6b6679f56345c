<script setup lang="ts">
import { useDevicePixelRatio, useElementSize } from '@vueuse/core';
import { computed, onMounted, useTemplateRef } from 'vue';
import { edgeLetters, orientationOf, pixelAt, SLICE_NAMES } from '../../core/display/raster.ts';
import type { Axis, Vec3 } from '../../core/geometry/affine.ts';
import { view } from '../project/state.ts';
import ThreadPins from '../review/remarks/ThreadPins.vue';
import ContourMarks from './ContourMarks.vue';
import { contoured } from './contours.ts';
import { cursorMm, obliques, pixelMm, pointer, showCrosshair, sliceRaster } from './navigation.ts';
import { sidesKnown } from './sides.ts';
import SketchMarks from './SketchMarks.vue';
import { drawSlice } from './slice-drawing.ts';
import { listenToSlice } from './slice-input.ts';
import SliceMarks from './SliceMarks.vue';
import { tool } from './tools.ts';
import ViewFrame from './ViewFrame.vue';

const { normal } = defineProps<{ normal: Axis }>();

/** Beyond this a slice is cut coarser than the screen, so that scrolling stays quick. */
const MOST_PIXELS = 2_000_000;
const GAP = 7;

const canvas = useTemplateRef('canvas');
const { width, height } = useElementSize(canvas);
const { pixelRatio } = useDevicePixelRatio();
const depthMm = computed(() => cursorMm.value[normal]);
const cssPixelMm = computed(() => pixelMm([width.value, height.value]));

const raster = computed(() => {
  const area = width.value * height.value;
  const density = Math.min(pixelRatio.value, Math.sqrt(MOST_PIXELS / area));
  const size = [width.value, height.value].map((length) => Math.round(length * density));
  return area >= 4 ? sliceRaster(normal, depthMm.value, size) : null;
});

function onScreen(worldMm: Vec3): { x: number; y: number } | null {
  if (!raster.value) return null;
  const [x, y] = pixelAt(raster.value, worldMm);
  return { x: (x * width.value) / raster.value.width, y: (y * height.value) / raster.value.height };
}

const crosshair = computed(() => {
  const at = showCrosshair.value && onScreen(cursorMm.value);
  if (!at) return '';
  const { x, y } = at;
  return `M${x - GAP} ${y}H0M${x + GAP} ${y}H${width.value}M${x} ${y - GAP}V0M${x} ${y + GAP}V${height.value}`;
});

const outline = computed(() => {
  const radiusMm = pointer.value && tool.value.outlineMm?.(normal);
  const at = radiusMm && pointer.value && onScreen(pointer.value.worldMm);
  if (!at) return null;
  const size = `${(2 * radiusMm) / cssPixelMm.value}px`;
  return { width: size, height: size, transform: `translate(${at.x}px, ${at.y}px)` };
});

const oblique = computed(() => obliques.value[normal]);
const letters = computed(() =>
  oblique.value && raster.value
    ? oblique.value.letters(raster.value)
    : edgeLetters(orientationOf(normal, view.value.radiological)),
);

onMounted(() => {
  if (!canvas.value) return;
  drawSlice(canvas.value, raster);
  listenToSlice(canvas.value, normal, raster);
});
</script>

<template>
  <ViewFrame
    :which="normal"
    :title="oblique?.title ?? SLICE_NAMES[normal]"
    :detail="oblique?.detail ?? `${'xyz'[normal]} ${depthMm.toFixed(2)} mm`"
    :pixel-mm="cssPixelMm"
  >
    <div ref="canvas" class="canvas" :style="{ cursor: tool.cursor }" />
    <ContourMarks v-if="raster && contoured.length" :normal :raster />
    <svg class="crosshair" aria-hidden="true"><path :d="crosshair" /></svg>
    <SliceMarks v-if="!oblique" :normal :on-screen />
    <SketchMarks :which="normal" :on-screen />
    <ThreadPins :which="normal" :on-screen />
    <div v-if="outline" class="outline" :style="outline" />
    <span v-for="(letter, edge) in letters" :key="edge" class="letter" :class="edge">{{
      sidesKnown ? letter : '?'
    }}</span>
  </ViewFrame>
</template>

<style scoped>
.crosshair {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  stroke: #4cc9c0a0;
  shape-rendering: crispEdges;
  pointer-events: none;
}
.outline {
  position: absolute;
  top: 0;
  left: 0;
  translate: -50% -50%;
  border: 1px solid #fff;
  border-radius: 50%;
  outline: 1px solid #0009;
  pointer-events: none;
  will-change: transform;
}
.left,
.right {
  top: 50%;
  left: 0.8rem;
}
.right {
  left: calc(100% - 0.8rem);
}
.top,
.bottom {
  top: 0.9rem;
  left: 50%;
}
.bottom {
  top: calc(100% - 0.9rem);
}
</style>
