<script setup lang="ts">
import { computed } from 'vue';
import type { Plan } from '../../core/planning/plan.ts';
import type { PlanView } from '../../core/project/plan-view.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import NumberInput from '../common/NumberInput.vue';
import LayerSelect from '../layers/LayerSelect.vue';
import { stack } from '../project/state.ts';
import { probeMm } from '../viewer/probe.ts';
import { skull } from './anatomy.ts';
import { boneAt, endsMm, measured } from './measuring.ts';
import PlanSection from './PlanSection.vue';
import SectionFields from './SectionFields.vue';
import { brainLayer } from './soft-parts.ts';
import { settings } from './state.ts';

defineProps<{ plan: Plan }>();

const surfaces = computed((): [PlanView['surface'], string][] => [
  ['outer', 'Outer'],
  ['inner', 'Inner'],
  ...(skull.value?.whole ? [['whole', 'All bone'] as ['whole', string]] : []),
]);

/** Colours are read best on solid bone, and belong to the outer surface. */
const byThickness = computed({
  get: () => settings.value.colours === 'thickness' && settings.value.surface === 'outer',
  set: (on) =>
    Object.assign(
      settings.value,
      on ? { colours: 'thickness', surface: 'outer', opacity: 1 } : { colours: 'plain' },
    ),
});
</script>

<template>
  <PlanSection title="Look" looking>
    <template v-if="skull">
      <div class="field">
        <span>Surface</span
        ><ChoiceButtons v-model="settings.surface" label="Surface" :choices="surfaces" />
      </div>
      <label class="field"
        ><span>Opacity</span
        ><input
          v-model.number="settings.opacity"
          type="range"
          aria-label="Skull opacity"
          min="0"
          max="1"
          step="0.05"
      /></label>
      <div class="slider thickness">
        <label class="row"
          ><input v-model="byThickness" type="checkbox" />Colour by thickness</label
        >
        <NumberInput
          v-if="byThickness"
          v-model="settings.thickestMm"
          label="Top of the colour bar"
          unit="mm"
          :min="0.5"
          :max="50"
        />
      </div>
    </template>
    <div class="field">
      <span>Brain</span>
      <LayerSelect
        label="Brain outline"
        none="None"
        :layers="stack"
        :model-value="brainLayer?.id ?? 0"
        @update:model-value="settings.brain = $event"
      />
    </div>
    <label class="row"
      ><input v-model="settings.hazards" type="checkbox" />Vessels and all else to avoid</label
    >
    <SectionFields />
  </PlanSection>
  <PlanSection v-if="skull || measured" title="Measure" looking>
    <template #buttons
      ><button v-if="endsMm.length" class="link" @click="endsMm = []">Clear</button></template
    >
    <output aria-label="Bone thickness">{{
      boneAt(probeMm) || 'Point at bone for its thickness.'
    }}</output>
    <output aria-label="Distance">{{
      measured?.text ?? 'The Distance tool (7) measures between two clicks.'
    }}</output>
  </PlanSection>
</template>

<style scoped>
.thickness {
  min-height: 1.95rem;
}
</style>
