<script setup lang="ts">
import { computed } from 'vue';
import type { Field, LayerInput } from '../../core/api/operation.ts';
import type { Layer } from '../../core/project/layer.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import ParameterField from '../curate/ParameterField.vue';
import { editable, layers } from '../project/state.ts';
import CutField from './CutField.vue';
import { chosenFor, form, info, lacking, lastReport, needsSubject } from './making.ts';
import { fieldsToShow, subject, surfaceOperations } from './making.ts';
import { make, running } from './running.ts';
import { isAsked, optionsFor, subjects } from './wiring.ts';

const labelOf = ({ name, label }: LayerInput): string =>
  name === 'like' ? 'On the grid of' : label;
const valueOf = ({ target }: Event): string => (target as HTMLSelectElement).value;

const fields = (advanced: boolean): Field[] =>
  fieldsToShow.value.filter((each) => each.advanced === advanced);

function sourceOf({ of }: Field): Layer | undefined {
  const input = info.value?.inputs.find(({ name }) => name === of);
  return input && layers.value.find(({ id }) => `${id}` === chosenFor(input));
}

const hasSpheres = computed(
  () =>
    info.value?.id === 'surface.carry' &&
    subject.value?.members.every(({ shapes }) => shapes.some(({ state }) => state === 'sphere')),
);
</script>

<template>
  <section v-if="info" class="section" aria-label="Make">
    <select v-model="form.operation" aria-label="Operation">
      <option v-for="{ id, title } in surfaceOperations" :key="id" :value="id">{{ title }}</option>
    </select>
    <p class="muted small" :title="info.paper">{{ info.summary }}</p>
    <div v-if="needsSubject && subject" class="field">
      <span>Surface</span>
      <select aria-label="Surface" :value="subject.value" @change="form.subject = valueOf($event)">
        <option v-for="{ value, text } in subjects" :key="value" :value>{{ text }}</option>
      </select>
    </div>
    <div
      v-for="input in info.inputs.filter(isAsked)"
      :key="info.id + input.name"
      class="field"
      :title="input.summary"
    >
      <span>{{ labelOf(input) }}</span>
      <select
        :aria-label="labelOf(input)"
        :value="chosenFor(input)"
        @change="form.inputs[input.name] = valueOf($event)"
      >
        <option v-if="input.count === 'optional'" value="">None</option>
        <option
          v-for="{ value, text } in optionsFor(input, subject ?? { members: [] })"
          :key="value"
          :value
        >
          {{ text }}
        </option>
      </select>
    </div>
    <div v-if="hasSpheres" class="field" title="Spheres must be in register already">
      <span>Match by</span>
      <ChoiceButtons
        v-model="form.bySphere"
        label="Match by"
        :choices="[
          [false, 'Folds'],
          [true, 'Spheres'],
        ]"
      />
    </div>
    <CutField v-if="subject && info.fields.some(({ type }) => type === 'lines')" />
    <ParameterField
      v-for="field in fields(false)"
      :key="info.id + field.name"
      v-model="form.values[field.name]"
      :field
      :source="sourceOf(field)"
    />
    <details v-if="fields(true).length">
      <summary>More</summary>
      <ParameterField
        v-for="field in fields(true)"
        :key="info.id + field.name"
        v-model="form.values[field.name]"
        :field
        :source="sourceOf(field)"
      />
    </details>
    <p v-if="lacking" class="warning small">{{ lacking }}</p>
    <button class="button primary" :disabled="!!lacking || running || !editable" @click="make">
      Run
    </button>
    <div v-if="lastReport" class="report small" role="status" aria-label="Result">
      <p v-for="(line, n) in lastReport.lines" :key="n">{{ line }}</p>
      <p v-for="(warning, n) in lastReport.warnings" :key="n" class="warning">{{ warning }}</p>
    </div>
  </section>
</template>

<style scoped>
.section {
  border: 0;
}
.section :deep(.field) {
  grid-template-columns: 6.6rem minmax(0, 1fr);
}
.report {
  display: grid;
  gap: 0.4rem;
  overflow-wrap: anywhere;
  user-select: text;
}
</style>
