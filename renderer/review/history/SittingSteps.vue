<script setup lang="ts">
import { computedAsync } from '@vueuse/core';
import { computed, ref, watch } from 'vue';
import { describeSummary } from '../../../core/history/summary.ts';
import { pageOf, type Sitting } from '../../../core/history/timeline.ts';
import { call } from '../../api/call.ts';
import { reportError } from '../../common/notices.ts';
import { travelling } from '../../project/state.ts';
import EntryRow from './EntryRow.vue';
import SummaryList from './SummaryList.vue';
import { currentStep } from './timeline.ts';

const { sitting } = defineProps<{ sitting: Sitting }>();

/** A step on the page that is listed. */
const listed = ref(sitting.last);
watch(
  [currentStep, travelling],
  ([step, underWay]) => {
    if (!underWay && step >= sitting.first && step <= sitting.last) listed.value = step;
  },
  { immediate: true },
);

// Numbers, so that nothing is asked for again while they stay the same.
const first = computed(() => pageOf(sitting, listed.value).first);
const last = computed(() => pageOf(sitting, listed.value).last);
const [start, end] = [computed(() => sitting.first), computed(() => sitting.last)];

const options = { onError: reportError };
const entries = computedAsync(
  () => call('entries', { first: first.value, last: last.value }),
  [],
  options,
);
const net = computedAsync(
  () => call('netChange', { first: start.value, last: end.value }),
  null,
  options,
);
</script>

<template>
  <div class="steps">
    <details v-if="net && end > start" class="small muted">
      <summary class="ellipsis">In all: {{ describeSummary(net) }}</summary>
      <SummaryList :summary="net" :most="30" />
    </details>
    <button v-if="last < end" class="link small" @click="listed = last + 1">Later steps</button>
    <EntryRow v-for="entry in entries" :key="entry.revision" :entry />
    <button v-if="first > start" class="link small" @click="listed = first - 1">
      Earlier steps
    </button>
  </div>
</template>

<style scoped>
.steps {
  margin: 0 0 0.4rem 0.55rem;
  padding-left: 0.5rem;
  border-left: 1px solid var(--line);
}
details,
.link {
  padding: 0.25rem 0.4rem;
}
</style>
