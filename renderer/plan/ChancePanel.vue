<script setup lang="ts">
import { computed } from 'vue';
import { lengthOf } from '../../core/geometry/vectors.ts';
import { fixed } from '../../core/planning/coordinates.ts';
import type { Plan } from '../../core/planning/plan.ts';
import type { Errors } from '../../core/planning/profiles.ts';
import { editPlan } from './editing.ts';
import FactList from './FactList.vue';
import PlanSection from './PlanSection.vue';
import ProfileFields from './ProfileFields.vue';
import { chance } from './results.ts';
import { settings } from './state.ts';
import WarningList from './WarningList.vue';

const { plan } = defineProps<{ plan: Plan }>();

const ERRORS = [
  ['pitchDeg', 'Pitch of the head', '°'],
  ['rollDeg', 'Roll', '°'],
  ['yawDeg', 'Yaw', '°'],
  ['zeroMm', "The arm's zero", 'mm'],
  ['targetMm', 'Target in the scan', 'mm'],
  ['bendDeg', "The probe's bend", '°'],
  ['depthMm', 'Depth', 'mm'],
] as const;
const RUN = [
  ['toleranceMm', 'A hit on a point is within', 'mm'],
  ['trials', 'Trials'],
  ['seed', 'Seed'],
] as const;

const result = computed(() => chance.value?.result);
const facts = computed(() => {
  const halfAxes = result.value?.ellipsoid.axesMm.map((axis) => fixed(lengthOf(axis)));
  return [{ name: '95% of tips within', value: `± ${halfAxes?.join(' × ')} mm` }];
});

function change(fields: Partial<Errors>): void {
  editPlan('Change the errors', { errors: { ...plan.errors, ...fields } });
}
</script>

<template>
  <PlanSection v-if="chance" title="Chance of a hit" looking>
    <template v-if="result">
      <p>
        <strong aria-label="Chance"
          >{{ result.hit > 0.99 ? 'Over 99' : fixed(100 * result.hit, 0) }}%</strong
        >
        <span v-if="result.hit <= 0.99" class="muted">
          ± {{ fixed(100 * result.standardError) }}</span
        >: {{ result.goal }}
      </p>
      <FactList label="Ellipsoid" :facts />
      <label class="row"
        ><input v-model="settings.ellipsoid" type="checkbox" />Show the error ellipsoid</label
      >
    </template>
    <WarningList :warnings="chance.warnings" />
  </PlanSection>
  <PlanSection v-if="result" title="Errors" folded>
    <p class="muted small">
      Standard deviations. Jung et al. (2021) found a pitch of 1.5° between animals and 0.8° within
      one. The others are guesses: put in your own.
    </p>
    <ProfileFields
      :values="{ ...plan.errors, pitchDeg: result.pitchDeg }"
      :fields="[...ERRORS, ...RUN]"
      @change="change"
    />
    <button v-if="plan.errors.pitchDeg !== null" class="button" @click="change({ pitchDeg: null })">
      Take the paper's pitch
    </button>
  </PlanSection>
</template>

<style scoped>
strong {
  font-size: 1.25rem;
}
</style>
