<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import { computed } from 'vue';
import { leanOf } from '../../core/planning/coordinates.ts';
import type { Plan } from '../../core/planning/plan.ts';
import type { Angles } from '../../core/planning/profiles.ts';
import ActionButton from '../common/ActionButton.vue';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import NumberInput from '../common/NumberInput.vue';
import TextButton from '../common/TextButton.vue';
import TextInput from '../common/TextInput.vue';
import { ALONG, ENTRY_HERE, SNAP } from './actions.ts';
import { holdBy } from './aiming.ts';
import { editTrajectory } from './editing.ts';
import PlanSection from './PlanSection.vue';
import PointField from './PointField.vue';
import ProfileFields from './ProfileFields.vue';
import { settings, trajectory } from './state.ts';

defineProps<{ plan: Plan }>();

const ANGLES = [
  ['tiltDeg', 'Tilt', 0, 180, 'From the vertical of the ear-bar frame'],
  [
    'swivelDeg',
    'Swivel',
    -360,
    360,
    "Where the probe's top leans to: 0 is anterior, 90 right, 180 posterior and 270 left",
  ],
] as const;
const PROBE = [
  ['diameterMm', 'Diameter', 'mm'],
  ['contacts', 'Contacts'],
  ['firstContactMm', 'Tip to first contact', 'mm'],
  ['contactPitchMm', 'Between contacts', 'mm'],
] as const;

const approach = computed(() => trajectory.value?.approach);

function turn(angles: Angles, key: keyof Angles, degrees: number): void {
  editTrajectory('Turn', { approach: { ...angles, [key]: degrees } });
}
</script>

<template>
  <template v-if="trajectory && approach">
    <PlanSection title="Approach">
      <template #buttons><ActionButton :icon="Crosshair" :action="ENTRY_HERE" /></template>
      <ChoiceButtons
        label="Held by"
        title="This stays as it is when the target moves."
        :choices="[
          ['angles', 'By two angles'],
          ['entry', 'By its entry'],
        ]"
        :model-value="'entryMm' in approach ? 'entry' : 'angles'"
        @update:model-value="holdBy"
      />
      <PointField
        v-if="'entryMm' in approach"
        label="Entry"
        :model-value="approach.entryMm"
        @update:model-value="editTrajectory('Move the entry of', { approach: { entryMm: $event } })"
      />
      <template v-else>
        <div class="row">
          <template v-for="[key, label, min, max, title] in ANGLES" :key="key">
            <span class="muted" :title>{{ label }}</span>
            <NumberInput
              strict
              class="grow"
              :label
              :min
              :max
              :title
              unit="°"
              :model-value="Number(approach[key].toFixed(2))"
              @update:model-value="turn(approach, key, $event)"
            />
          </template>
        </div>
        <p class="muted small">
          The probe{{ approach.tiltDeg < 0.05 ? ' is' : "'s" }} {{ leanOf(approach) }}. A swivel of
          0° is anterior, and 90° right.
        </p>
      </template>
      <TextButton class="button" :action="SNAP" />
    </PlanSection>
    <div class="section">
      <label class="row"
        ><input type="checkbox" :checked="settings.along" @change="ALONG.run()" />{{
          ALONG.title
        }}</label
      >
    </div>
    <PlanSection title="Probe and notes" folded>
      <ProfileFields
        :values="trajectory.probe"
        :fields="PROBE"
        @change="
          editTrajectory('Change the probe of', { probe: { ...trajectory.probe, ...$event } })
        "
      />
      <TextInput
        label="Notes"
        placeholder="Notes for the sheet"
        optional
        :model-value="trajectory.notes"
        @update:model-value="editTrajectory('Annotate', { notes: $event })"
      />
    </PlanSection>
  </template>
</template>
