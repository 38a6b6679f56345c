<script setup lang="ts">
import { ChevronDown, ChevronUp, Download, Import, MessageSquarePlus } from '@lucide/vue';
import { reviewFile } from '../../api/call.ts';
import ActionButton from '../../common/ActionButton.vue';
import ChoiceButtons from '../../common/ChoiceButtons.vue';
import { tabs } from '../tabs.ts';
import { IMPORT_REPLY, LAST_OPEN, NEW_THREAD, NEXT_OPEN, SAVE_REPLY } from './actions.ts';
import { refusal } from './state.ts';
import StatusList from './StatusList.vue';
import ThreadList from './ThreadList.vue';
import { listing } from './visiting.ts';
</script>

<template>
  <section class="section" aria-label="Remarks">
    <div class="heading">
      <ChoiceButtons
        v-model="listing"
        class="grow"
        label="List"
        :choices="[
          ['Threads', 'Threads'],
          ['Statuses', 'Statuses'],
        ]"
      />
      <ActionButton :icon="ChevronUp" :action="LAST_OPEN" />
      <ActionButton :icon="ChevronDown" :action="NEXT_OPEN" />
      <ActionButton :icon="MessageSquarePlus" :action="NEW_THREAD" />
      <ActionButton v-if="reviewFile" :icon="Download" :action="SAVE_REPLY" />
      <ActionButton v-else :icon="Import" :action="IMPORT_REPLY" />
    </div>
    <p v-if="refusal && tabs.controls !== 'Status'" class="muted small">{{ refusal }}</p>
    <ThreadList v-if="listing === 'Threads'" />
    <StatusList v-else />
  </section>
</template>

<style scoped>
.section {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 0.4rem;
  min-height: 0;
  padding-block: 0.4rem 0;
  border: 0;
}
.heading > :first-child {
  margin-right: 0.25rem;
}
</style>
