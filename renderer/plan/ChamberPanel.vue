<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { fixed } from '../../core/planning/coordinates.ts';
import { holeLine, holeName } from '../../core/planning/hardware/chamber.ts';
import { lineOf } from '../../core/planning/line.ts';
import { chamberSchema, type Plan } from '../../core/planning/plan.ts';
import type { ChamberProfile } from '../../core/planning/profiles.ts';
import type { Hole } from '../../core/planning/readouts.ts';
import { lettersOf, probesEyeRaster } from '../../core/planning/views.ts';
import IconButton from '../common/IconButton.vue';
import { goTo } from '../viewer/navigation.ts';
import { showSketches } from '../viewer/sketches.ts';
import { skull } from './anatomy.ts';
import CheckedBox from './CheckedBox.vue';
import { editChamber, editPlan } from './editing.ts';
import FactList, { type Fact } from './FactList.vue';
import GridMap from './GridMap.vue';
import PlanSection from './PlanSection.vue';
import ProfileFields from './ProfileFields.vue';
import { chambers } from './results.ts';
import { chamber, storedTrajectory as trajectory } from './state.ts';
import StructureField from './StructureField.vue';
import WarningList from './WarningList.vue';

const { plan } = defineProps<{ plan: Plan }>();

const PROFILE = [
  ['innerDiameterMm', 'Inside diameter', 'mm'],
  ['wallMm', 'Wall', 'mm'],
  ['heightMm', 'Top above the skull', 'mm'],
  ['pitchMm', 'Between holes', 'mm'],
  ['holeMm', 'Hole diameter', 'mm'],
] as const;

const outcome = computed(() => chambers.value.find(({ item }) => item === chamber.value));
const result = computed(() => outcome.value?.result);
const chosenName = ref(holeName({ column: 0, row: 0 }));
const hole = computed(() =>
  result.value?.holes.find((each) => holeName(each) === chosenName.value),
);

const letters = computed(() => {
  const line = trajectory.value && lineOf(plan, trajectory.value);
  return line ? lettersOf(plan, probesEyeRaster(plan, line, line.targetMm, 1, [1, 1])) : {};
});

const facts = computed((): Fact[] => [
  {
    name: 'Dura',
    value: typeof hole.value?.duraMm === 'number' ? `${fixed(hole.value.duraMm)} mm` : 'missed',
  },
  ...(hole.value?.spans ?? []).map(({ fromMm, toMm }) => ({
    name: `In the ${result.value?.goal}`,
    value: `${fixed(fromMm)} to ${fixed(toMm)} mm`,
  })),
]);

const endOf = (each: Hole): Vec3 =>
  result.value ? holeLine(result.value, each).targetMm : each.topMm;

function choose(chosen: Hole): void {
  chosenName.value = holeName(chosen);
  goTo(endOf(chosen));
}

showSketches(() =>
  hole.value
    ? [
        {
          lines: [[hole.value.topMm, endOf(hole.value)]],
          views: [0, 1, 2, '3D'],
          tone: 'cursor',
          dashed: true,
        },
      ]
    : [],
);

function add(id: string): void {
  const added = chamberSchema.parse({ trajectory: id, profile: plan.chambers.at(-1)?.profile });
  editPlan('Add a chamber', { chambers: [...plan.chambers, added] });
}

function changeProfile(fields: Partial<ChamberProfile>): void {
  if (chamber.value)
    editChamber('Change the chamber', {
      profile: { ...chamber.value.profile, checked: false, ...fields },
    });
}
</script>

<template>
  <PlanSection v-if="!chamber" title="Chamber">
    <p class="muted">A chamber stands on the skull along a trajectory, and moves with it.</p>
    <button
      class="button"
      :disabled="!trajectory || !skull"
      @click="trajectory && add(trajectory.id)"
    >
      Add a chamber
    </button>
  </PlanSection>
  <template v-else>
    <PlanSection title="Chamber">
      <template #buttons>
        <IconButton
          :icon="Trash2"
          label="Remove the chamber"
          @click="
            editPlan('Remove a chamber', {
              chambers: plan.chambers.filter((each) => each !== chamber),
            })
          "
        />
      </template>
      <StructureField
        label="Grid structure"
        :model-value="chamber.structure ?? trajectory?.structure ?? null"
        @update:model-value="editChamber('Aim the grid', { structure: $event })"
      />
      <ProfileFields
        :values="chamber"
        :fields="[['turnDeg', 'Turn the grid clockwise', '°']]"
        @change="editChamber('Turn the grid', $event)"
      />
      <template v-if="result">
        <GridMap :chamber :letters :holes="result.holes" :chosen="hole" @choose="choose" />
        <p v-if="result.goal" role="status">
          {{ result.holes.filter(({ spans }) => spans.length).length }} of
          {{ result.holes.length }} holes reach the {{ result.goal }}.
        </p>
        <template v-if="hole">
          <h3>Hole {{ chosenName }} <span class="muted small">from the chamber's top</span></h3>
          <FactList label="Hole depths" :facts />
        </template>
      </template>
      <WarningList :warnings="outcome?.warnings ?? []" />
    </PlanSection>
    <PlanSection title="Chamber profile">
      <CheckedBox
        what="chamber"
        :model-value="chamber.profile.checked"
        @update:model-value="changeProfile({ checked: $event })"
      />
      <ProfileFields :values="chamber.profile" :fields="PROFILE" @change="changeProfile" />
    </PlanSection>
  </template>
</template>
