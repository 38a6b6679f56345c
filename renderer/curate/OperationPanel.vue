<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue';
import type { Field } from '../../core/api/operation.ts';
import { cancelJob, jobs } from '../api/jobs.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import { chosenId, labelOperations, operation, parameters } from './operation.ts';
import { previewOperation, runningJob } from './operation.ts';
import ParameterField from './ParameterField.vue';
import { preview } from './preview.ts';

const choices = computed(() =>
  labelOperations.value.map(({ id, title }): [string, string] => [id, title]),
);
const fields = (advanced: boolean): Field[] =>
  operation.value?.fields.filter((field) => field.advanced === advanced) ?? [];

const fraction = computed(() => jobs.get(runningJob.value ?? '')?.fraction ?? 0);

// The preview takes the room below, and the parameters must stay in sight beside it.
const form = useTemplateRef('form');
watch(preview, () => preview.value && form.value?.scrollIntoView({ block: 'nearest' }), {
  flush: 'post',
});
</script>

<template>
  <form
    v-if="operation"
    ref="form"
    class="section"
    aria-label="Operations"
    @submit.prevent="previewOperation"
  >
    <ChoiceButtons v-model="chosenId" label="Operation" :choices />
    <p v-if="!preview" class="muted" :title="operation.paper">{{ operation.summary }}</p>
    <ParameterField
      v-for="field in fields(false)"
      :key="chosenId + field.name"
      v-model="parameters[chosenId][field.name]"
      :field
    />
    <details v-if="fields(true).length">
      <summary>More</summary>
      <ParameterField
        v-for="field in fields(true)"
        :key="chosenId + field.name"
        v-model="parameters[chosenId][field.name]"
        :field
      />
    </details>
    <div v-if="runningJob" class="row">
      <progress class="grow" :value="fraction" />
      <span class="muted">{{ (100 * fraction).toFixed(fraction < 0.1 ? 2 : 0) }}%</span>
      <button type="button" class="button" @click="cancelJob(runningJob)">Cancel</button>
    </div>
    <button v-else-if="!preview" class="button">
      {{ operation.edits ? 'Preview' : 'Measure' }}
    </button>
  </form>
</template>

<style scoped>
p {
  font-size: 0.9rem;
}
</style>
