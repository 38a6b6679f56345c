<script setup lang="ts">
import { computed } from 'vue';
import type { Field } from '../../core/api/operation.ts';
import type { Layer } from '../../core/project/layer.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import NumberInput from '../common/NumberInput.vue';
import type { Value } from './form.ts';
import IdsField from './IdsField.vue';
import IntensityField from './IntensityField.vue';
import { table } from './labels.ts';

const { field, source = undefined } = defineProps<{
  field: Field;
  /** The layer chosen for the input that the field speaks of. */
  source?: Layer;
}>();
const value = defineModel<Value | undefined>({ required: true });

/** More letters than this do not fit side by side. */
const ROW_LETTERS = 22;

/** It can be left to the operation. */
const isOpen = computed(() => !field.required && (field.fallback ?? field.initial) === undefined);
const choices = computed(() =>
  [...(isOpen.value ? [''] : []), ...field.choices].map((choice): [string, string] => [
    choice,
    choice
      ? choice[0].toUpperCase() + choice.slice(1).replaceAll('-', ' ').replace(/^1t2$/, '1 × T2')
      : 'Auto',
  ]),
);
const choice = computed({
  get: () => String(value.value ?? ''),
  set: (next) => (value.value = next || undefined),
});
const idsTable = computed(() => (source?.kind === 'labels' ? source.table : table.value));
</script>

<template>
  <label v-if="field.type === 'boolean'" class="row" :title="field.summary">
    <input v-model="value" type="checkbox" />{{ field.label }}
  </label>
  <div v-else class="field" :title="field.summary">
    <span>{{ field.label }}</span>
    <IntensityField
      v-if="field.type === 'number' && source?.kind === 'image'"
      :model-value="value === undefined ? undefined : Number(value)"
      :field
      :layer="source"
      @update:model-value="value = $event"
    />
    <div v-else-if="field.type === 'number' && isOpen" class="row">
      <label class="row">
        <input
          type="checkbox"
          :checked="value === undefined"
          @change="value = value === undefined ? 0 : undefined"
        />Auto
      </label>
      <NumberInput
        v-if="value !== undefined"
        :model-value="Number(value)"
        :label="field.label"
        :unit="field.unit"
        @update:model-value="value = $event"
      />
    </div>
    <NumberInput
      v-else-if="field.type === 'number'"
      :model-value="Number(value ?? 0)"
      :label="field.label"
      :unit="field.unit"
      @update:model-value="value = $event"
    />
    <ChoiceButtons
      v-else-if="field.type === 'choice' && field.choices.join('').length <= ROW_LETTERS"
      v-model="choice"
      :label="field.label"
      :choices
    />
    <select v-else-if="field.type === 'choice'" v-model="choice" :aria-label="field.label">
      <option v-for="[each, text] in choices" :key="each" :value="each">{{ text }}</option>
    </select>
    <IdsField
      v-else-if="field.type === 'ids'"
      :model-value="Array.isArray(value) ? value : []"
      :field
      :table="idsTable"
      :listed="!!field.of"
      @update:model-value="value = $event"
    />
    <input
      v-else
      v-model.lazy="value"
      :aria-label="field.label"
      :placeholder="field.whenEmpty"
      @keyup.enter="($event.target as HTMLElement).blur()"
    />
  </div>
</template>
