<script setup lang="ts">
import { computed } from 'vue';
import type { Axis, Vec3 } from '../../core/geometry/affine.ts';
import { comparison } from './comparison.ts';
import { sketches } from './sketches.ts';

const { which, onScreen } = defineProps<{
  which: Axis | '3D';
  onScreen: (worldMm: Vec3) => { x: number; y: number } | null;
}>();

const placed = (points: Vec3[]): { x: number; y: number }[] =>
  points.flatMap((point) => onScreen(point) ?? []);

const drawn = computed(() =>
  [...sketches.values()]
    .flat()
    .filter(({ views }) => !comparison.value && views.includes(which))
    .map(({ lines, handles = [], note, dashed, tone, colour, bold }) => ({
      path: lines
        .flatMap((line) => placed(line).map(({ x, y }, n) => `${n ? 'L' : 'M'}${x} ${y}`))
        .join(''),
      handles: placed(handles),
      note: note && { ...onScreen(note.atMm), text: note.text },
      classes: [tone, { dashed, bold }],
      style: { color: colour },
    })),
);
</script>

<template>
  <svg v-if="drawn.length" class="sketches">
    <g
      v-for="({ path, handles, note, classes, style }, n) in drawn"
      :key="n"
      :class="classes"
      :style
    >
      <path class="shadow" :d="path" />
      <path :d="path" />
      <circle v-for="({ x, y }, m) in handles" :key="m" :cx="x" :cy="y" r="3" />
      <text v-if="note" :x="note.x" :y="note.y" dy="-10">{{ note.text }}</text>
    </g>
  </svg>
</template>

<style scoped>
svg {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  color: #fff;
  pointer-events: none;
}
.measure {
  color: #ffd866;
}
.guide {
  color: #ff9ad5;
}
.cursor {
  color: var(--accent);
}
path {
  fill: none;
  stroke: currentColor;
  stroke-width: 1.25;
  stroke-linecap: square;
}
.shadow {
  stroke: #0009;
  stroke-width: 3;
}
.bold path {
  stroke-width: 2;
}
.bold .shadow {
  stroke-width: 4;
}
.bold circle {
  r: 4.5px;
}
.dashed path {
  stroke-dasharray: 4 7;
}
circle,
text {
  fill: currentColor;
  stroke: #000c;
  stroke-width: 2.5;
  paint-order: stroke;
}
text {
  font-size: 0.9rem;
  font-weight: 600;
  text-anchor: middle;
}
</style>
