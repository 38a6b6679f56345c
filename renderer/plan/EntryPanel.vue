<script setup lang="ts">
import { computed } from 'vue';
import { fixed, leanOf } from '../../core/planning/coordinates.ts';
import { mostClearanceMm } from '../../core/planning/entry-map.ts';
import type { Plan } from '../../core/planning/plan.ts';
import { ENTRY_MEASURES, type EntryMeasure } from '../../core/planning/readouts.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import { editable } from '../project/state.ts';
import { resetOrbit } from '../viewer/orbit.ts';
import { skull } from './anatomy.ts';
import { entries, measure, MEASURE_NAMES } from './colouring.ts';
import { editTrajectory } from './editing.ts';
import PlanSection from './PlanSection.vue';
import { readout } from './results.ts';
import { settings, trajectory } from './state.ts';

defineProps<{ plan: Plan }>();

const CHOICES = ENTRY_MEASURES.map((each): [EntryMeasure, string] => [each, MEASURE_NAMES[each]]);
const HEADS = ['', 'Tilt', 'Swivel', 'Length', 'Clear', 'Incid.'];
/** In radians: the map is first seen from above the target's side. */
const ABOVE = 0.9;
const OPACITY = { map: 1, plain: 0.45 };

const isOn = computed({
  get: () => !!measure.value,
  set(on) {
    if (!on)
      return void Object.assign(settings.value, { colours: 'plain', opacity: OPACITY.plain });
    Object.assign(settings.value, { colours: 'score', surface: 'outer', opacity: OPACITY.map });
    resetOrbit({ azimuth: readout.value?.side === 'right' ? ABOVE : -ABOVE, elevation: ABOVE });
  },
});
</script>

<template>
  <PlanSection v-if="trajectory" title="Entry map" looking>
    <p v-if="!skull" class="muted">It needs the skull.</p>
    <label v-else class="row"
      ><input v-model="isOn" type="checkbox" />Map the skull and propose entries</label
    >
    <template v-if="skull && measure">
      <div class="field">
        <span>Colour by</span>
        <ChoiceSelect
          label="Entry measure"
          :choices="CHOICES"
          :model-value="measure"
          @update:model-value="settings.colours = $event"
        />
      </div>
      <p v-if="!entries" class="muted">Mapping…</p>
      <p v-else-if="!entries.best.length" class="warning small">
        No entry is both clear and within the arm's reach.
      </p>
      <div v-else role="group" aria-label="Best entries">
        <div class="entry muted small">
          <span v-for="head in HEADS" :key="head">{{ head }}</span>
        </div>
        <button
          v-for="(best, n) in entries.best"
          :key="n"
          class="item entry"
          :title="`Enter here: ${leanOf(best)}`"
          :disabled="!editable"
          @click="editTrajectory('Move the entry of', { approach: { entryMm: best.entryMm } })"
        >
          <strong>{{ n + 1 }}</strong>
          <span>{{ fixed(best.tiltDeg, 0) }}°</span>
          <span>{{ fixed(best.swivelDeg, 0) }}°</span>
          <span>{{ fixed(best.length) }}</span>
          <span
            >{{ best.clearance < mostClearanceMm(plan) ? '' : '≥'
            }}{{ fixed(best.clearance) }}</span
          >
          <span>{{ fixed(best.incidence, 0) }}°</span>
        </button>
      </div>
    </template>
  </PlanSection>
</template>

<style scoped>
.entry {
  display: grid;
  grid-template-columns: 0.8rem repeat(5, 1fr);
  gap: 0;
  padding-inline: 0.3rem;
  text-align: right;
}
</style>
