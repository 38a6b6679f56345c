<script setup lang="ts">
import { CircleAlert, CircleCheck, LoaderCircle, Lock, X } from '@lucide/vue';
import { computed } from 'vue';
import { reviewFile } from '../api/call.ts';
import { cancelJob, jobs } from '../api/jobs.ts';
import { keepingFails } from '../api/kept-remarks.ts';
import IconButton from '../common/IconButton.vue';
import { storeFailure, stroking, unstored } from '../project/edits.ts';
import { moment, project, view } from '../project/state.ts';
import ReplyNote from '../review/remarks/ReplyNote.vue';
import { intensity, structure } from '../viewer/probe.ts';
import CursorField from './CursorField.vue';
import { workspace } from './workspaces.ts';

const storing = computed(() => {
  if (keepingFails.value) return { icon: CircleAlert, text: 'Not stored', tone: 'error' };
  if (reviewFile) return { icon: Lock, text: 'Review file', tone: 'muted' };
  if (storeFailure.value) return { icon: CircleAlert, text: 'Not stored', tone: 'error' };
  if (project.value?.readOnly || moment.value)
    return { icon: Lock, text: 'Read-only', tone: 'warning' };
  if (unstored.value || stroking.value)
    return { icon: LoaderCircle, text: 'Storing', tone: 'muted' };
  return { icon: CircleCheck, text: 'All on disk', tone: 'muted' };
});

const value = computed(() => {
  if (intensity.value === null) return '–';
  return Number.isFinite(intensity.value)
    ? String(Number(intensity.value.toPrecision(5)))
    : 'missing';
});
const names = computed(() => structure.value?.line.map(({ name }) => name) ?? []);
</script>

<template>
  <footer>
    <template v-if="project">
      <component :is="workspace.cursor ?? CursorField" />
      <span class="value" title="The top image's intensity"
        ><span class="muted">Value</span> {{ value }}</span
      >
    </template>
    <span v-else class="muted">A research tool, not a medical device.</span>
    <output class="row grow" aria-label="Structure" aria-live="off" :title="names.join(' › ')">
      <template v-if="structure">
        <span class="swatch" :style="{ background: structure.line.at(-1)?.colour }" />
        <strong class="ellipsis">{{ names.at(-1) }}</strong>
        <span class="ellipsis muted ancestors">{{
          names
            .slice(0, -1)
            .reverse()
            .map((name) => `‹ ${name}`)
            .join(' ')
        }}</span>
      </template>
    </output>
    <span v-for="[id, job] in jobs" :key="id" class="row job">
      {{ job.title }}
      <progress v-if="job.fraction > 0" :value="job.fraction" />
      <progress v-else />
      <IconButton :icon="X" :label="`Cancel ${job.title}`" @click="cancelJob(id)" />
    </span>
    <template v-if="project">
      <ReplyNote />
      <button
        class="muted"
        title="Switch between neurological and radiological display"
        @click="view.radiological = !view.radiological"
      >
        {{ view.radiological ? 'Radiological' : 'Neurological' }}
      </button>
      <output class="row storing" :class="storing.tone" aria-label="Storage" aria-live="off">
        <component :is="storing.icon" />{{ storing.text }}
      </output>
    </template>
  </footer>
</template>

<style scoped>
footer {
  display: flex;
  align-items: center;
  gap: 1rem;
  height: 2.2rem;
  padding: 0 0.75rem;
  border-top: 1px solid var(--line);
  background: var(--panel);
  white-space: nowrap;
}
footer > :not(.grow) {
  flex: none;
}
.value {
  width: 6.5rem;
}
strong {
  font-weight: 600;
}
.ancestors {
  flex: 1 1 0;
}
progress {
  width: 5rem;
}
.storing {
  width: 6.6rem;
}
</style>
