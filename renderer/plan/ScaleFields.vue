<script setup lang="ts">
import { fixed, SCALES, wayOf, WAYS, type Scale } from '../../core/planning/coordinates.ts';
import type { Scales } from '../../core/planning/profiles.ts';
import NumberInput from '../common/NumberInput.vue';

defineProps<{ label: string }>();
const scales = defineModel<Scales>({ required: true });

function sizeOf(scale: Scale): string {
  const way = wayOf(scale, scales.value[scale]);
  return way && `${fixed(Math.abs(scales.value[scale]))} ${way}`;
}

const set = (scale: Scale, value: number): unknown =>
  (scales.value = { ...scales.value, [scale]: value });
</script>

<template>
  <div class="scales" role="group" :aria-label="label">
    <div v-for="scale in SCALES" :key="scale">
      <span class="small"
        >{{ scale.toUpperCase() }} <span class="muted">+ {{ WAYS[scale][1] }}</span></span
      >
      <NumberInput
        strict
        :label="`${label} ${scale.toUpperCase()}`"
        :min="-1000"
        :max="1000"
        :model-value="Number(scales[scale].toFixed(2))"
        @update:model-value="set(scale, $event)"
      />
      <span class="small muted">{{ sizeOf(scale) }}</span>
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
