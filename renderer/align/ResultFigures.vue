<script setup lang="ts">
import { computed } from 'vue';
import type { Assessment } from '../../core/transform/registration.ts';

const { assessment } = defineProps<{ assessment: Assessment }>();

const figures = computed(() => {
  const { match, coverage, turnDegrees, scales, jacobian, inverseErrorMm } = assessment;
  const span = (ends: number[]): string => ends.map((end) => end.toFixed(2)).join('–');
  return [
    ['Match', match.toFixed(2), 'How well the images agree, from 0 to 1'],
    [
      'Coverage',
      `${(100 * coverage).toFixed(0)}%`,
      "The share of the template's brain that the scan covers",
    ],
    ['Turn', `${turnDegrees.toFixed(0)}°`, 'How far the scan is turned from the template'],
    [
      'Stretch',
      span([scales[2], scales[0]]),
      "The scan's size over the template's: least and most",
    ],
    ['Jacobian', span(jacobian), "The warp's least and greatest change of volume"],
    [
      'Round trip',
      `${inverseErrorMm.toFixed(3)} mm`,
      'The mean distance from a point to where it returns, forward and back',
    ],
  ];
});
</script>

<template>
  <dl>
    <div v-for="[name, value, hint] in figures" :key="name" :title="hint">
      <dt class="muted small">{{ name }}</dt>
      <dd>{{ value }}</dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(6.5rem, 1fr));
  gap: 0.3rem;
  padding-inline: 0.35rem;
}
</style>
