<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Structure } from '../../core/planning/plan.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import { atlas } from './anatomy.ts';
import LabelField from './LabelField.vue';

const props = defineProps<{ label: string; modelValue: Structure | null }>();
const emit = defineEmits<{ 'update:modelValue': [structure: Structure | null] }>();

const SIDES: [Structure['side'] | '', string][] = [
  ['left', 'Left'],
  ['right', 'Right'],
  ['both', 'Midline or both'],
];

/** A label waits here until its side has been named, as no side is a safe guess. */
const waiting = ref<number | null>(null);
const id = computed(() => waiting.value ?? props.modelValue?.label ?? null);

function setLabel(label: number | null): void {
  waiting.value = label;
  if (label === null) emit('update:modelValue', null);
}

function setSide(side: Structure['side'] | ''): void {
  if (id.value === null || !side) return;
  emit('update:modelValue', { label: id.value, side });
  waiting.value = null;
}
</script>

<template>
  <template v-if="atlas">
    <div class="field">
      <span>Structure</span>
      <LabelField :label :table="atlas.table" :model-value="id" @update:model-value="setLabel" />
    </div>
    <template v-if="id !== null">
      <ChoiceButtons
        :label="`${label} side`"
        :choices="SIDES"
        :model-value="waiting === null ? (modelValue?.side ?? '') : ''"
        @update:model-value="setSide"
      />
      <p v-if="waiting !== null" class="warning small">Choose the side to aim at it.</p>
    </template>
  </template>
</template>
