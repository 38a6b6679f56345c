<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue';
import { GROUPS, previews } from '../../core/api/operation.ts';
import { cancelJob, jobs } from '../api/jobs.ts';
import { labelOperations } from './form.ts';
import { chosenId, operation, previewOperation, runningJob } from './operation.ts';
import OperationFields from './OperationFields.vue';
import { preview } from './preview.ts';

const fraction = computed(() => jobs.get(runningJob.value ?? '')?.fraction ?? 0);

// The preview takes the room below, and the parameters must stay in sight beside it.
const form = useTemplateRef('form');
watch([() => !!preview.value, chosenId], () => form.value?.scrollIntoView({ block: 'nearest' }), {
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
    <label class="field">
      <span>Operation</span>
      <select v-model="chosenId" aria-label="Operation">
        <optgroup v-for="group in GROUPS" :key="group" :label="group">
          <option
            v-for="{ id, title } in labelOperations.filter((each) => each.group === group)"
            :key="id"
            :value="id"
          >
            {{ title }}
          </option>
        </optgroup>
      </select>
    </label>
    <p v-if="!preview" class="muted small" :title="operation.paper">{{ operation.summary }}</p>
    <OperationFields :info="operation" />
    <div v-if="runningJob" class="row">
      <progress class="grow" :value="fraction" />
      <span class="muted">{{ (100 * fraction).toFixed(fraction < 0.1 ? 2 : 0) }}%</span>
      <button type="button" class="button" @click="cancelJob(runningJob)">Cancel</button>
    </div>
    <button v-else-if="!preview" class="button">
      {{ previews(operation) ? 'Preview' : operation.makesLayer ? 'Make a layer' : 'Measure' }}
    </button>
  </form>
</template>

<style scoped>
/* A long form scrolls behind its button. */
form > .button {
  position: sticky;
  bottom: 0.4rem;
  box-shadow: 0 0 0 0.4rem var(--panel);
}
</style>
