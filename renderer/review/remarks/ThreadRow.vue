<script setup lang="ts">
import { Check } from '@lucide/vue';
import { useTemplateRef, watchPostEffect } from 'vue';
import type { Thread } from '../../../core/review/threads.ts';
import { counted } from '../../../core/wording.ts';
import { answerDraft } from './drafts.ts';
import { whoOf } from './looks.ts';
import { nameOf, thread as shown } from './state.ts';
import { visitThread } from './visiting.ts';

const { thread } = defineProps<{ thread: Thread }>();

const row = useTemplateRef('row');
watchPostEffect(() => {
  if (thread === shown.value) row.value?.scrollIntoView({ block: 'nearest' });
});
</script>

<template>
  <button ref="row" class="item" :aria-pressed="thread === shown" @click="visitThread(thread)">
    <span class="number muted">{{ thread.number }}</span>
    <span class="grow lines">
      <span class="ellipsis">{{ thread.start.text }}</span>
      <span class="ellipsis muted small">
        <span v-if="answerDraft(thread.start.id)" class="warning">Not posted · </span>
        <template v-if="thread.start.subject">{{ nameOf(thread.start.subject) }} · </template>
        <bdi>{{ whoOf(thread.start) }}</bdi>
        <template v-if="thread.answers.length">
          · {{ counted(thread.answers.length, 'answer') }}
        </template>
      </span>
    </span>
    <Check v-if="thread.resolved" class="muted" aria-label="Resolved" />
  </button>
</template>

<style scoped>
.item {
  align-items: start;
  height: auto;
  padding: 0.25rem 0.4rem;
}
.number {
  min-width: 1.1rem;
  font-weight: 600;
}
.lines {
  display: grid;
}
</style>
