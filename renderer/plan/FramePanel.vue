<script setup lang="ts">
import { computed } from 'vue';
import { readIn, signed, SIGNS } from '../../core/planning/coordinates.ts';
import { framesOf } from '../../core/planning/frames.ts';
import type { Plan } from '../../core/planning/plan.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import { cursorMm } from '../viewer/navigation.ts';
import { editPlan } from './editing.ts';
import PlanSection from './PlanSection.vue';
import ScaleTable from './ScaleTable.vue';

const { plan } = defineProps<{ plan: Plan }>();

const SPACES: [Plan['space'], string][] = [
  [null, 'Neither'],
  ['112RM-SL', '112RM-SL'],
  ['F99', 'F99'],
];

const rows = computed(() =>
  framesOf(plan).all.map((frame) => ({
    name: frame.name,
    scales: readIn(frame, cursorMm.value),
    title: `From ${frame.origin}, ${frame.source}`,
  })),
);
</script>

<template>
  <PlanSection title="The cursor in each frame">
    <ScaleTable label="Cursor in each frame" :rows :text="signed" />
    <p class="muted small">{{ SIGNS }}. Choose the frame to read and type in below the views.</p>
    <div
      class="slider"
      title="McLaren et al. (2009) give the matrices between these two spaces. No source ties them to the other frames."
    >
      <span class="muted">The scan lies in 112RM-SL or F99</span>
      <ChoiceSelect
        label="Published space"
        :choices="SPACES"
        :model-value="plan.space"
        @update:model-value="editPlan('Name the space', { space: $event })"
      />
    </div>
  </PlanSection>
</template>

<style scoped>
.slider {
  grid-template-columns: minmax(0, 1fr) auto;
}
</style>
