<script setup lang="ts">
import { computed } from 'vue';
import type { Field, OperationInfo } from '../../core/api/operation.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import NumberInput from '../common/NumberInput.vue';
import type { Value } from './form.ts';
import { inputsToShow, layersFor } from './inputs.ts';
import IdsField from './IdsField.vue';
import IntensityField from './IntensityField.vue';
import { table } from './labels.ts';

const { field, info } = defineProps<{ field: Field; info: OperationInfo }>();
const value = defineModel<Value | undefined>({ required: true });

/** More letters than this do not fit side by side. */
const ROW_LETTERS = 22;

const choices = computed(() =>
  field.choices.map((choice): [string, string] => [
    choice,
    choice[0].toUpperCase() + choice.slice(1).replaceAll('-', ' '),
  ]),
);
/** The layer chosen for the input that the field speaks of. */
const source = computed(() => {
  const input = inputsToShow(info).find(({ name }) => name === field.of);
  return input && layersFor(info, input).at(0);
});
const idsTable = computed(() =>
  source.value?.kind === 'labels' ? source.value.table : table.value,
);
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
    <NumberInput
      v-else-if="field.type === 'number'"
      :model-value="Number(value ?? 0)"
      :label="field.label"
      :unit="field.unit"
      @update:model-value="value = $event"
    />
    <ChoiceButtons
      v-else-if="field.type === 'choice' && field.choices.join('').length <= ROW_LETTERS"
      :model-value="String(value)"
      :label="field.label"
      :choices
      @update:model-value="value = $event"
    />
    <select v-else-if="field.type === 'choice'" v-model="value" :aria-label="field.label">
      <option v-for="[choice, text] in choices" :key="choice" :value="choice">{{ text }}</option>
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
