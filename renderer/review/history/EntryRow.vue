<script setup lang="ts">
import { Bookmark } from '@lucide/vue';
import { computed, useTemplateRef, watchPostEffect } from 'vue';
import { describeSummary } from '../../../core/history/summary.ts';
import { clockTime, type Entry } from '../../../core/history/timeline.ts';
import { moment } from '../../project/state.ts';
import SummaryList from './SummaryList.vue';
import { currentStep, showStep, versionAt } from './timeline.ts';

const { entry } = defineProps<{ entry: Entry }>();

const isCurrent = computed(() => entry.revision === currentStep.value);
const summary = computed(() => describeSummary(entry.summary));
const hint = computed(() => {
  const { revision, title, provenance } = entry;
  const settings = Object.entries(provenance?.parameters ?? {}).map(
    ([name, value]) => `${name}: ${JSON.stringify(value).slice(0, 60)}`,
  );
  return [`Step ${revision}: ${title}`, summary.value, ...settings].join('\n');
});

const row = useTemplateRef('row');
watchPostEffect(
  () => isCurrent.value && moment.value && row.value?.scrollIntoView({ block: 'nearest' }),
);
</script>

<template>
  <button
    ref="row"
    class="item"
    :aria-pressed="isCurrent"
    :title="hint"
    @click="showStep(entry.revision)"
  >
    <span v-if="versionAt(entry.revision)" class="row small named">
      <Bookmark /><span class="ellipsis">{{ versionAt(entry.revision)?.name }}</span>
    </span>
    <span class="row">
      <span class="grow ellipsis">{{ entry.title }}</span>
      <span class="small muted">{{ clockTime(entry.time) }}</span>
    </span>
    <span v-if="entry.action !== 'add'" class="small muted ellipsis">{{ summary }}</span>
    <SummaryList
      v-if="isCurrent && entry.summary.structures.length > 1"
      class="small muted"
      :summary="{ ...entry.summary, others: [] }"
      :most="5"
    />
  </button>
</template>

<style scoped>
.item {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0;
  height: auto;
  padding: 0.25rem 0.4rem;
}
.named {
  color: var(--accent);
}
.named .lucide {
  width: 0.9rem;
}
</style>
