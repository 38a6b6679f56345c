<script setup lang="ts">
import { reactive, watch } from 'vue';
import { SCALES, type Scale } from '../../core/planning/coordinates.ts';
import type { Scales } from '../../core/planning/profiles.ts';
import { Problem } from '../../core/problem.ts';
import { numberIn } from '../common/numbers.ts';
import TextInput from '../common/TextInput.vue';

defineProps<{ label: string }>();
const reading = defineModel<Scales | null>({ required: true });

/** It is a reading only once all three are typed, so that no empty field counts as 0. */
const typed = reactive({ ap: '', ml: '', dv: '' });

watch(
  () => JSON.stringify(reading.value),
  () => {
    const emptied = !reading.value && SCALES.some((scale) => !typed[scale]);
    if (!emptied) for (const scale of SCALES) typed[scale] = String(reading.value?.[scale] ?? '');
  },
  { immediate: true },
);

function accept(scale: Scale, text: string): void {
  if (text && !Number.isFinite(numberIn(text)))
    throw new Problem(`"${text}" is not a number.`, 'Type what the scale reads, in mm.');
  typed[scale] = text;
  const [ap, ml, dv] = SCALES.map((each) => numberIn(typed[each]));
  reading.value = Number.isFinite(ap + ml + dv) ? { ap, ml, dv } : null;
}
</script>

<template>
  <div class="row">
    <TextInput
      v-for="scale in SCALES"
      :key="scale"
      class="grow"
      inputmode="decimal"
      optional
      :label="`${label} ${scale.toUpperCase()}`"
      :placeholder="scale.toUpperCase()"
      :model-value="typed[scale]"
      @update:model-value="accept(scale, $event)"
    />
  </div>
</template>
