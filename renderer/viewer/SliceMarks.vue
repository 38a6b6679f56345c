<script setup lang="ts">
import { computed } from 'vue';
import type { Axis, Vec3 } from '../../core/geometry/affine.ts';
import { comparison, layerMarks } from './comparison.ts';
import { cursorMm } from './navigation.ts';

const { normal, onScreen } = defineProps<{
  normal: Axis;
  onScreen: (worldMm: Vec3) => { x: number; y: number } | null;
}>();

/** A mark fades with its distance from the slice, and is gone at this one. */
const REACH_MM = 3;

const marks = computed(() =>
  (comparison.value?.marks ?? layerMarks.value).flatMap((mark) => {
    const opacity = 1 - Math.abs(mark.worldMm[normal] - cursorMm.value[normal]) / REACH_MM;
    const at = opacity > 0 && onScreen(mark.worldMm);
    return at ? [{ ...mark, opacity, transform: `translate(${at.x} ${at.y})` }] : [];
  }),
);
</script>

<template>
  <svg v-if="marks.length" aria-hidden="true">
    <g v-for="({ shape, text, opacity, transform }, n) in marks" :key="n" :opacity :transform>
      <circle v-if="shape === 'ring'" r="5" />
      <path v-else d="M-4 -4L4 4M-4 4L4 -4" />
      <text x="8" y="-6">{{ text }}</text>
    </g>
  </svg>
  <p v-if="comparison">{{ comparison.caption }}</p>
</template>

<style scoped>
svg {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  fill: none;
  stroke-width: 2;
  filter: drop-shadow(0 0 1px #000);
  pointer-events: none;
}
circle {
  stroke: var(--warning);
}
path {
  stroke: var(--accent);
}
text {
  fill: var(--text);
  font-size: 0.85rem;
}
p {
  position: absolute;
  right: 0.6rem;
  bottom: 0.6rem;
  border-radius: 1px;
  background: var(--shade);
  box-shadow: 0 0 0 3px var(--shade);
  color: #c3cad3;
  font-size: 0.85rem;
  pointer-events: none;
}
</style>
