<script setup lang="ts">
import { computed } from 'vue';
import { holeName } from '../../core/planning/hardware/chamber.ts';
import type { Chamber } from '../../core/planning/plan.ts';
import type { Hole } from '../../core/planning/readouts.ts';

const { chamber } = defineProps<{
  chamber: Chamber;
  holes: Hole[];
  chosen: Hole | undefined;
  letters: Record<string, string>;
}>();
const emit = defineEmits<{ choose: [hole: Hole] }>();

/** Where each edge's letter stands. */
const EDGES = { top: [0, -1], right: [1, 0], bottom: [0, 1], left: [-1, 0] };

const radius = computed(() => chamber.profile.innerDiameterMm / 2);
const box = computed(() => [-1.25, -1.25, 2.5, 2.5].map((share) => share * radius.value).join(' '));
</script>

<template>
  <svg :viewBox="box" role="group" aria-label="Grid, from above" :font-size="0.13 * radius">
    <g :transform="`rotate(${chamber.turnDeg})`">
      <circle class="wall" :r="radius" />
      <path class="wall" :d="`M0 ${-radius}v${-0.07 * radius}`" />
      <circle
        v-for="hole in holes"
        :key="holeName(hole)"
        class="hole"
        :class="{ reaches: hole.spans.length, chosen: hole === chosen }"
        :cx="hole.column * chamber.profile.pitchMm"
        :cy="-hole.row * chamber.profile.pitchMm"
        :r="0.3 * chamber.profile.pitchMm"
        :stroke-width="0.4 * chamber.profile.pitchMm"
        @click="emit('choose', hole)"
      >
        <title>{{ holeName(hole) }}</title>
      </circle>
    </g>
    <text v-for="([x, y], edge) in EDGES" :key="edge" :x="1.16 * radius * x" :y="1.16 * radius * y">
      {{ letters[edge] }}
    </text>
  </svg>
</template>

<style scoped>
.wall {
  fill: none;
  stroke: var(--muted);
  stroke-width: 1.5;
  vector-effect: non-scaling-stroke;
}
.hole {
  fill: #434c59;
  stroke: transparent;
  cursor: pointer;
}
.reaches {
  fill: var(--accent);
}
.hole:hover,
.chosen {
  stroke: var(--text);
  paint-order: stroke;
}
text {
  fill: var(--muted);
  text-anchor: middle;
  dominant-baseline: central;
}
</style>
