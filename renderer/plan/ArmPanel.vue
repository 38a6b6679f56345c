<script setup lang="ts">
import { SCALES, scalesOf, vectorOf, WAYS, type Scale } from '../../core/planning/coordinates.ts';
import type { Plan } from '../../core/planning/plan.ts';
import type { Arm, Slide } from '../../core/planning/profiles.ts';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import NumberInput from '../common/NumberInput.vue';
import TextInput from '../common/TextInput.vue';
import CheckedBox from './CheckedBox.vue';
import { editPlan } from './editing.ts';
import { keepArm } from './own-arm.ts';
import PlanSection from './PlanSection.vue';
import ProfileFields from './ProfileFields.vue';
import ScaleFields from './ScaleFields.vue';

const { plan } = defineProps<{ plan: Plan }>();

const ENDS = [
  ['min', 'From', 'The lowest reading'],
  ['max', 'To', 'The highest reading'],
  ['zero', 'At zero', "The reading with the upright probe's tip at ear-bar zero"],
] as const;
const STEPS = [
  ['vernierMm', 'Vernier', 'mm'],
  ['mostTiltDeg', 'Most tilt', '°'],
  ['tiltStepDeg', 'Tilt step', '°'],
  ['mostSwivelDeg', 'Most swivel, either way', '°'],
  ['swivelStepDeg', 'Swivel step', '°'],
] as const;

const sensesOf = (scale: Scale): [Slide['sense'], string][] => [
  [1, WAYS[scale][1]],
  [-1, WAYS[scale][0]],
];

/** A changed value has not been checked yet. */
function change(fields: Partial<Arm>): void {
  const arm = { ...plan.arm, checked: false, ...fields };
  editPlan('Change the arm', { arm });
  if (arm.checked) keepArm(arm);
}

const changeSlide = (scale: Scale, fields: Partial<Slide>): void =>
  change({ [scale]: { ...plan.arm[scale], ...fields } });
</script>

<template>
  <PlanSection title="Arm">
    <CheckedBox
      what="arm"
      :model-value="plan.arm.checked"
      @update:model-value="change({ checked: $event })"
    />
    <div class="field">
      <span>Name</span
      ><TextInput
        label="Arm name"
        :model-value="plan.arm.name"
        @update:model-value="change({ name: $event, checked: plan.arm.checked })"
      />
    </div>
    <div class="slides">
      <span />
      <span v-for="scale in SCALES" :key="scale" class="small">{{ scale.toUpperCase() }}</span>
      <template v-for="[key, name, title] in ENDS" :key="key">
        <span class="muted" :title>{{ name }}</span>
        <NumberInput
          v-for="scale in SCALES"
          :key="scale"
          strict
          :label="`${scale.toUpperCase()} ${name.toLowerCase()}`"
          :title
          :model-value="plan.arm[scale][key]"
          @update:model-value="changeSlide(scale, { [key]: $event })"
        />
      </template>
    </div>
    <div v-for="scale in SCALES" :key="scale" class="sense">
      <span class="muted">{{ scale.toUpperCase() }} grows as the tip goes</span>
      <ChoiceSelect
        :label="`${scale.toUpperCase()} grows towards`"
        :choices="sensesOf(scale)"
        :model-value="plan.arm[scale].sense"
        @update:model-value="changeSlide(scale, { sense: $event })"
      />
    </div>
    <ProfileFields :values="plan.arm" :fields="STEPS" @change="change" />
    <label class="row" title="Without it, the reference is touched again after the angles are set.">
      <input
        type="checkbox"
        :checked="!!plan.arm.jointMm"
        @change="change({ jointMm: plan.arm.jointMm ? null : [0, 0, 0] })"
      />I know where its joint is
    </label>
    <template v-if="plan.arm.jointMm">
      <p class="muted small">
        In mm, from the upright tip to where the swivel's and the tilt's axes meet.
      </p>
      <ScaleFields
        label="Joint"
        :model-value="scalesOf(plan.arm.jointMm)"
        @update:model-value="change({ jointMm: vectorOf($event) })"
      />
    </template>
  </PlanSection>
</template>

<style scoped>
.slides,
.sense {
  display: grid;
  grid-template-columns: 4rem repeat(3, minmax(0, 1fr));
  align-items: center;
  gap: 0.3rem;
}
.sense {
  grid-template-columns: minmax(0, 1fr) 6.6rem;
}
</style>
