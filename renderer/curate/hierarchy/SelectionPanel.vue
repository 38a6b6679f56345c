<script setup lang="ts">
import { GROUP, MERGE, MOVE } from './actions.ts';
import { selection } from './selection.ts';

const ACTIONS = { Group: GROUP, 'Move…': MOVE, 'Merge…': MERGE };
</script>

<template>
  <section class="section" aria-label="Selected labels">
    <p class="muted">{{ selection.length }} labels are selected.</p>
    <div class="row">
      <button
        v-for="(action, text) in ACTIONS"
        :key="text"
        class="button grow"
        :title="`${action.title} (${action.keys?.[0]})`"
        :disabled="!action.enabled?.()"
        @click="action.run()"
      >
        {{ text }}
      </button>
    </div>
  </section>
</template>

<style scoped>
.section {
  border-top: 1px solid var(--line);
  border-bottom: 0;
}
</style>
