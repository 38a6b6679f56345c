<script setup lang="ts">
import { SCALES, wayOf, type Scale } from '../../core/planning/coordinates.ts';
import type { Scales } from '../../core/planning/profiles.ts';
import NumberInput from '../common/NumberInput.vue';

/** An arm's readings have no ways to spell out. */
defineProps<{ label: string; wayless?: boolean }>();
const scales = defineModel<Scales>({ required: true });

const set = (scale: Scale, value: number): unknown =>
  (scales.value = { ...scales.value, [scale]: value });
</script>

<template>
  <div class="scales" role="group" :aria-label="label">
    <div v-for="scale in SCALES" :key="scale">
      <span class="small"
        >{{ scale.toUpperCase() }}
        <span v-if="!wayless" class="muted">{{ wayOf(scale, scales[scale], 2) }}</span></span
      >
      <NumberInput
        :label="`${label} ${scale.toUpperCase()}`"
        :min="-1000"
        :max="1000"
        :model-value="Number(scales[scale].toFixed(2))"
        @update:model-value="set(scale, $event)"
      />
    </div>
  </div>
</template>

<style scoped>
.scales {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 0.4rem;
  white-space: nowrap;
}
</style>
