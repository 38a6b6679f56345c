<script setup lang="ts">
import TextButton from '../../common/TextButton.vue';
import { tabs } from '../tabs.ts';
import { STOP_COMPARING } from './actions.ts';
import { baseline, direction } from './baseline.ts';
import MarkLegend from './MarkLegend.vue';
import { marks } from './marks.ts';
import { merge, showMerged } from './merging.ts';
</script>

<template>
  <section
    v-if="tabs.controls !== 'Compare' && (marks || (merge && showMerged))"
    class="section note"
    aria-label="Comparison under way"
  >
    <p v-if="!merge" class="small">{{ direction }}</p>
    <p v-else class="small">
      Shown: {{ marks ? 'the differences from' : 'the result of merging' }} {{ baseline?.title }}.
      Nothing is merged yet.
    </p>
    <MarkLegend v-if="marks" brief />
    <div class="row">
      <button class="button grow" @click="tabs.controls = 'Compare'">Details</button>
      <TextButton class="button grow" :action="STOP_COMPARING" />
    </div>
  </section>
</template>

<style scoped>
.note {
  margin-top: auto;
  border-block: 0;
  background: var(--raised);
  box-shadow: 0 -2px var(--accent);
  overflow-wrap: anywhere;
}
</style>
