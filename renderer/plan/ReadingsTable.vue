<script setup lang="ts">
import { computed } from 'vue';
import { fixed } from '../../core/planning/coordinates.ts';
import type { Arm } from '../../core/planning/profiles.ts';
import type { Readings } from '../../core/planning/readouts.ts';
import { rounded } from '../../core/wording.ts';
import FactList, { type Fact } from './FactList.vue';
import ScaleTable from './ScaleTable.vue';

const { readings, arm } = defineProps<{ readings: Readings; arm: Arm }>();

const digits = computed(() => Math.max(1, rounded(arm.vernierMm).split('.').at(1)?.length ?? 0));

const rows = computed(() => {
  const { reference, entry, target } = readings.set;
  return [
    { name: `At ${readings.referenceName}`, scales: reference },
    ...(entry ? [{ name: 'At the entry', scales: entry }] : []),
    { name: 'At the target', scales: target },
  ];
});

const angles = computed((): Fact[] => [
  { name: 'Tilt', value: `${rounded(readings.set.tiltDeg)}°` },
  { name: 'Swivel', value: `${rounded(readings.set.swivelDeg)}°` },
  ...(readings.set.tiltDeg ? [{ name: 'ML slide', value: `${readings.set.slide} the lean` }] : []),
]);

const misses = computed((): Fact[] => [
  { name: 'Miss at the target', value: `${fixed(readings.missMm, 2)} mm` },
  ...(readings.entryMissMm === null
    ? []
    : [{ name: 'Miss at the entry', value: `${fixed(readings.entryMissMm, 2)} mm` }]),
]);
</script>

<template>
  <FactList label="Angles" :facts="angles" />
  <ScaleTable label="Slides" :rows :text="(mm) => fixed(mm, digits)" />
  <FactList label="Misses" :facts="misses" />
  <p class="muted small">
    {{
      readings.onTheDay
        ? "In the arm's own numbers, from the fiducials."
        : "From the arm's profile."
    }}
    <template v-if="readings.touchAgain"
      >Touch {{ readings.referenceName }} again once the angles are set, and move from what it then
      reads.</template
    >
  </p>
</template>
