<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import type { Plan } from '../../core/planning/plan.ts';
import ActionButton from '../common/ActionButton.vue';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import TextButton from '../common/TextButton.vue';
import TextInput from '../common/TextInput.vue';
import { ADD_TRAJECTORY, TARGET_HERE } from './actions.ts';
import { aimAt, moveTarget, showTarget } from './aiming.ts';
import { editTrajectory } from './editing.ts';
import PlanSection from './PlanSection.vue';
import PointField from './PointField.vue';
import { trajectory } from './state.ts';
import StructureField from './StructureField.vue';

defineProps<{ plan: Plan }>();

const POINTS: ['centre' | 'deepest' | '', string][] = [
  ['centre', 'Centre'],
  ['deepest', 'Deepest point'],
];
</script>

<template>
  <PlanSection v-if="trajectory" title="Target">
    <template #buttons><ActionButton :icon="Crosshair" :action="TARGET_HERE" /></template>
    <div class="field">
      <span>Name</span>
      <TextInput
        label="Trajectory name"
        :model-value="trajectory.name"
        @update:model-value="editTrajectory('Rename', { name: $event })"
      />
    </div>
    <StructureField
      label="Target structure"
      :model-value="trajectory.structure"
      @update:model-value="aimAt($event, trajectory.structure?.point ?? 'centre')"
    />
    <ChoiceButtons
      v-if="trajectory.structure"
      label="Point of the structure"
      title="The deepest point is the one farthest from the structure's border."
      :choices="POINTS"
      :model-value="trajectory.structure.point ?? ''"
      @update:model-value="$event && aimAt(trajectory.structure, $event)"
    />
    <PointField
      label="Target"
      :model-value="trajectory.targetMm"
      @update:model-value="(moveTarget($event), showTarget())"
    />
  </PlanSection>
  <PlanSection v-else title="Target">
    <p class="muted">
      A trajectory starts upright at the cursor. Then name a structure, type a coordinate or drag
      it.
    </p>
    <TextButton class="button primary" :action="ADD_TRAJECTORY">Add a trajectory</TextButton>
  </PlanSection>
</template>
