<script setup lang="ts">
import { computed } from 'vue';
import { fixed } from '../../core/planning/coordinates.ts';
import { screwSchema, type Plan, type Screw } from '../../core/planning/plan.ts';
import type { BoneUnder } from '../../core/planning/readouts.ts';
import { Problem } from '../../core/problem.ts';
import { cursorMm } from '../viewer/navigation.ts';
import { skull } from './anatomy.ts';
import { editPlan, editTrajectory, newId, numbered, withItem } from './editing.ts';
import FactList from './FactList.vue';
import { boneAt } from './measuring.ts';
import PlanSection from './PlanSection.vue';
import PointList from './PointList.vue';
import ProfileFields from './ProfileFields.vue';
import { craniotomies, screws } from './results.ts';
import { estimateNote, trajectory } from './state.ts';
import WarningList from './WarningList.vue';

const { plan } = defineProps<{ plan: Plan }>();

const SCREW = [
  ['diameterMm', 'Diameter', 'mm'],
  ['lengthMm', 'Thread in the bone', 'mm'],
] as const;

const craniotomy = computed(() =>
  craniotomies.value.find(({ item }) => item.id === trajectory.value?.id),
);
const outcomeOf = ({ id }: Screw): (typeof screws.value)[number] | undefined =>
  screws.value.find(({ item }) => item.id === id);
const span = (bone?: BoneUnder): string =>
  bone ? `${fixed(bone.leastMm)} to ${fixed(bone.mostMm)} mm` : '';

function addScrew(): void {
  if (!boneAt(cursorMm.value))
    throw new Problem(
      'The cursor is not on the skull.',
      "Click the screw's site on the skull first, in 3D or in a slice.",
    );
  const added = screwSchema.parse({
    ...plan.screws.at(-1),
    id: newId(),
    name: numbered('Screw', plan.screws),
    atMm: cursorMm.value,
  });
  editPlan(`Add ${added.name}`, { screws: [...plan.screws, added] });
}
</script>

<template>
  <PlanSection v-if="trajectory && skull" title="Craniotomy">
    <ProfileFields
      :values="trajectory"
      :fields="[['craniotomyDiameterMm', 'Across, or 0 for none', 'mm']]"
      @change="editTrajectory('Size the craniotomy of', $event)"
    />
    <FactList
      v-if="craniotomy?.result"
      label="Craniotomy bone"
      :facts="[
        { name: `Bone under it${estimateNote}`, value: span(craniotomy.result.bone) },
        { name: 'Its mean', value: `${fixed(craniotomy.result.bone.meanMm)} mm` },
      ]"
    />
    <WarningList :warnings="craniotomy?.warnings ?? []" />
  </PlanSection>
  <PlanSection v-if="skull" title="Screws">
    <template #buttons
      ><span v-if="plan.screws.length" class="muted small"
        >Bone under each{{ estimateNote }}</span
      ></template
    >
    <PointList :items="plan.screws" @change="(title, next) => editPlan(title, { screws: next })">
      <template #summary="{ item }">{{ span(outcomeOf(item)?.result?.bone) }}</template>
      <template #open="{ item }">
        <ProfileFields
          :values="item"
          :fields="SCREW"
          @change="editPlan(`Change ${item.name}`, { screws: withItem(plan.screws, item, $event) })"
        />
      </template>
      <template #always="{ item }"
        ><WarningList :warnings="outcomeOf(item)?.warnings ?? []"
      /></template>
    </PointList>
    <button class="button" title="Click its site on the skull first" @click="addScrew">
      Add a screw at the cursor
    </button>
  </PlanSection>
</template>
