<script setup lang="ts">
import { computed } from 'vue';
import type { Field, OperationInfo } from '../../core/api/operation.ts';
import type { Layer } from '../../core/project/layer.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import LandmarkPairs from './building/LandmarkPairs.vue';
import { takesLandmarks } from './building/landmarks.ts';
import { everyLabel, forms, holderOf, toolOf } from './form.ts';
import { inputsToShow, layersFor } from './inputs.ts';
import { fieldsToShow } from './parameters.ts';
import LayerField from './LayerField.vue';
import ParameterField from './ParameterField.vue';

const { info, without = [] } = defineProps<{ info: OperationInfo; without?: string[] }>();

const shown = computed(() => fieldsToShow(info).filter(({ name }) => !without.includes(name)));
const hasSubjects = computed(() => !!toolOf(info) && shown.value.some((f) => f.name === 'labels'));
/** The classes of a segmentation stand right below it. */
const inputOf = ({ type, of }: Field): string | undefined =>
  info.inputs.find(({ name, kind }) => type === 'ids' && name === of && kind === 'volume')?.name;
function sourceOf({ of }: Field): Layer | undefined {
  const input = inputsToShow(info).find(({ name }) => name === of);
  return input && layersFor(info, input).at(0);
}
const fields = (advanced: boolean, input?: string): Field[] =>
  shown.value
    .filter((f) => f.advanced === advanced && inputOf(f) === input)
    .filter((f) => !(hasSubjects.value && f.name === 'labels'));
</script>

<template>
  <div v-if="hasSubjects" class="field">
    <span>Labels</span>
    <ChoiceButtons
      v-model="everyLabel"
      label="Labels"
      :choices="[
        [false, 'Active'],
        [true, 'All'],
      ]"
    />
  </div>
  <template v-for="input in inputsToShow(info)" :key="info.id + input.name">
    <LayerField :info :input />
    <ParameterField
      v-for="field in fields(false, input.name)"
      :key="field.name"
      v-model="holderOf(info, field.name)[field.name]"
      :field
      :source="sourceOf(field)"
    />
  </template>
  <LandmarkPairs v-if="takesLandmarks(info)" />
  <ParameterField
    v-for="field in fields(false)"
    :key="info.id + field.name"
    v-model="holderOf(info, field.name)[field.name]"
    :field
    :source="sourceOf(field)"
  />
  <label
    v-for="{ name, label, summary } in info.edits
      ? []
      : info.extras.filter((extra) => !extra.isTable)"
    :key="info.id + name"
    class="row"
    :title="summary"
  >
    <input v-model="forms[info.id].extras" type="checkbox" :value="name" />Add a layer: {{ label }}
  </label>
  <details v-if="fields(true).length">
    <summary>More</summary>
    <ParameterField
      v-for="field in fields(true)"
      :key="info.id + field.name"
      v-model="holderOf(info, field.name)[field.name]"
      :field
      :source="sourceOf(field)"
    />
  </details>
</template>
