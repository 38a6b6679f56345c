<script setup lang="ts">
import { FileText } from '@lucide/vue';
import { computed } from 'vue';
import TextButton from '../common/TextButton.vue';
import LayerSettings from '../layers/LayerSettings.vue';
import { selectedLayer } from '../project/state.ts';
import ToolButtons from '../viewer/ToolButtons.vue';
import { ALONG, SHEET } from './actions.ts';
import ChancePanel from './ChancePanel.vue';
import LookPanel from './LookPanel.vue';
import PlanSection from './PlanSection.vue';
import { chambers, craniotomies, screws } from './results.ts';
import { plan, settings, trajectory } from './state.ts';
import { PLAN_TOOLS } from './tools.ts';
import WarningList from './WarningList.vue';

const hardwareWarnings = computed(() => [
  ...new Set(
    [chambers, craniotomies, screws].flatMap(({ value }) =>
      value.flatMap(({ warnings }) => warnings),
    ),
  ),
]);
</script>

<template>
  <template v-if="plan">
    <div class="section">
      <TextButton class="button primary" :action="SHEET"><FileText />Sheet…</TextButton>
      <ToolButtons :tools="PLAN_TOOLS" />
      <label v-if="trajectory" class="row"
        ><input type="checkbox" :checked="settings.along" @change="ALONG.run()" />{{
          ALONG.title
        }}</label
      >
    </div>
    <div class="scrolling">
      <PlanSection v-if="trajectory?.notes" title="Notes" looking
        ><p class="notes">{{ trajectory.notes }}</p></PlanSection
      >
      <PlanSection v-if="hardwareWarnings.length" title="Hardware" looking
        ><WarningList :warnings="hardwareWarnings"
      /></PlanSection>
      <ChancePanel :plan />
      <LookPanel :plan />
      <LayerSettings v-if="selectedLayer" :layer="selectedLayer" />
    </div>
  </template>
</template>

<style scoped>
.notes {
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
