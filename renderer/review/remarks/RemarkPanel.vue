<script setup lang="ts">
import { MessageSquarePlus } from '@lucide/vue';
import TextButton from '../../common/TextButton.vue';
import { probeSketches } from '../../plan/sketching.ts';
import { showSketches } from '../../viewer/sketches.ts';
import { NEW_THREAD } from './actions.ts';
import NewThread from './NewThread.vue';
import { chosen, focused, onTrajectory, refusal, thread } from './state.ts';
import StatusPanel from './StatusPanel.vue';
import ThreadPanel from './ThreadPanel.vue';

showSketches(() => (onTrajectory.value ? probeSketches() : []));
</script>

<template>
  <div class="scrolling">
    <StatusPanel v-if="focused" :entry="focused" :with-threads="!chosen" />
    <p v-else class="section muted">Choose a structure or a trajectory to see its status.</p>
    <NewThread v-if="chosen === 'new' && !refusal" />
    <ThreadPanel v-else-if="thread" :thread />
    <div v-else-if="!refusal" class="section">
      <TextButton class="button" :action="NEW_THREAD"><MessageSquarePlus />New thread</TextButton>
    </div>
    <p v-if="refusal" class="section muted">{{ refusal }}</p>
  </div>
</template>
