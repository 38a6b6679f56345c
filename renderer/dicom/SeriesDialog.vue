<script setup lang="ts">
import { computed, onMounted, ref, shallowRef } from 'vue';
import type { ProjectState } from '../../core/api/contract.ts';
import { sphinxNote, type SeriesList } from '../../core/api/dicom.ts';
import { messageOf } from '../../core/problem.ts';
import { call } from '../api/call.ts';
import { jobs, runJob } from '../api/jobs.ts';
import { useOwnJob } from '../api/own-job.ts';
import ModalFrame from '../common/ModalFrame.vue';
import type { Given } from './files.ts';
import SeriesRow from './SeriesRow.vue';

const { files, show } = defineProps<{
  files: Given;
  show: (state: ProjectState) => Promise<void>;
}>();
const emit = defineEmits<{ close: [] }>();

const list = shallowRef<SeriesList>();
const chosen = ref<string[]>([]);
const [wantsAverage, running, problem] = [ref(false), useOwnJob(), ref('')];

const picked = computed(
  () => list.value?.series.filter(({ id }) => chosen.value.includes(id)) ?? [],
);
const canAverage = computed(() => picked.value.reduce((sum, { volumes }) => sum + volumes, 0) > 1);
const average = computed({
  get: () => wantsAverage.value && canAverage.value,
  set: (wanted) => (wantsAverage.value = wanted),
});
const note = computed(() => sphinxNote(list.value?.series ?? [], '“Repair the sphinx position”'));
const verb = computed(() => {
  if (average.value) return 'Open the average';
  return picked.value.length > 1 ? `Open ${picked.value.length} series` : 'Open';
});

async function attempt(title: string, work: (job: string) => Promise<void>): Promise<void> {
  problem.value = '';
  await runJob(title, (job) => work((running.value = job))).catch(
    (error) => (problem.value = messageOf(error)),
  );
  running.value = '';
}

function open(): Promise<void> {
  const series = { ids: picked.value.map(({ id }) => id), average: average.value };
  return attempt(series.average ? 'Averaging' : 'Opening', async (job) => {
    const state = await call('openFiles', { job, ...files, series });
    // If the dialog was closed too late to stop the job, its layers are stored and must be shown.
    if (running.value) emit('close');
    await show(state);
  });
}

onMounted(() =>
  attempt('Reading DICOM', async (job) => {
    list.value = await call('listSeries', { job, ...files });
    const usable = list.value.series.filter((series) => !series.problem);
    if (usable.length === 1) chosen.value = [usable[0].id];
  }),
);
</script>

<template>
  <ModalFrame
    title="Open DICOM series"
    wide
    :verb
    :disabled="!!running || picked.length === 0"
    @close="emit('close')"
    @submit="open"
  >
    <template v-if="list">
      <p v-for="warning in list.warnings" :key="warning" class="warning">{{ warning }}</p>
      <div class="series">
        <section v-for="(study, n) in list.studies" :key="n">
          <h3 v-if="list.studies.length > 1" class="muted ellipsis">
            Study {{ n + 1 }}{{ study && `: ${study}` }}
          </h3>
          <SeriesRow
            v-for="series in list.series.filter((each) => each.study === n + 1)"
            :key="series.id"
            v-model="chosen"
            :series
            :disabled="!!running"
          />
        </section>
      </div>
      <label
        class="row"
        title="Each is aligned rigidly to the first. One that does not fit is left out."
      >
        <input v-model="average" type="checkbox" :disabled="!canAverage || !!running" />
        Align and average the chosen repeats
      </label>
      <p class="muted small">
        {{ note }} The patient's fields and the files' names stay out of the project.
      </p>
    </template>
    <div v-if="running" class="row">
      <span>{{ jobs.get(running)?.title }}…</span>
      <progress class="grow" :value="jobs.get(running)?.fraction" />
    </div>
    <p v-if="problem" class="error" role="alert">{{ problem }}</p>
  </ModalFrame>
</template>

<style scoped>
.series {
  max-height: calc(84vh - 19rem);
  min-height: 6.6rem;
  padding: 0.25rem;
  overflow: auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--sunken);
}
section {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 2px;
}
h3 {
  padding: 0.4rem 0.6rem;
}
.error {
  overflow-wrap: anywhere;
}
</style>
