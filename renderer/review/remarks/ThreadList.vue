<script setup lang="ts">
import { computed, ref } from 'vue';
import ChoiceButtons from '../../common/ChoiceButtons.vue';
import { drafts } from './drafts.ts';
import { chosen, refusal, thread, threads } from './state.ts';
import ThreadRow from './ThreadRow.vue';
import { writeThread } from './visiting.ts';

const resolved = ref(false);

const choices = computed((): [boolean, string][] => {
  const open = threads.value.filter((each) => !each.resolved).length;
  return [
    [false, `${open} open`],
    [true, `${threads.value.length - open} resolved`],
  ];
});
const rows = computed(() =>
  threads.value.filter(
    (each) => !!each.resolved === resolved.value || (each === thread.value && !resolved.value),
  ),
);
</script>

<template>
  <ChoiceButtons v-if="threads.length" v-model="resolved" label="Threads shown" :choices />
  <div class="scrolling">
    <button v-if="drafts.thread" class="item" :aria-pressed="chosen === 'new'" @click="writeThread">
      <span class="warning">Not posted</span>
      <span class="grow ellipsis">{{ drafts.thread.text }}</span>
    </button>
    <ThreadRow v-for="each in rows" :key="each.number" :thread="each" />
    <p v-if="rows.length === 0 && !drafts.thread" class="empty">
      No thread is {{ resolved ? 'resolved' : 'open' }}.
      <template v-if="!refusal && !resolved">Click a place and press N to comment on it.</template>
    </p>
  </div>
</template>

<style scoped>
.scrolling {
  margin-inline: -0.35rem;
}
.item {
  padding-inline: 0.4rem;
}
</style>
