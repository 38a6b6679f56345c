<script setup lang="ts">
import { computed } from 'vue';
import { fixed, SCALES } from '../../core/planning/coordinates.ts';
import { LEAST_FIDUCIALS, touchedOf } from '../../core/planning/fiducials.ts';
import { mountOf } from '../../core/planning/mount.ts';
import type { Fiducial, Plan } from '../../core/planning/plan.ts';
import { cursorMm } from '../viewer/navigation.ts';
import { editPlan, numbered, withItem } from './editing.ts';
import FactList from './FactList.vue';
import PlanSection from './PlanSection.vue';
import PointList from './PointList.vue';
import ProfileFields from './ProfileFields.vue';
import ReadingFields from './ReadingFields.vue';
import ReadingsTable from './ReadingsTable.vue';
import { readout } from './results.ts';
import { trajectory } from './state.ts';
import WarningList from './WarningList.vue';

const { plan } = defineProps<{ plan: Plan }>();

const ANGLES = [
  ['tiltDeg', 'Tilt while touching', '°'],
  ['swivelDeg', 'Swivel while touching', '°'],
] as const;

const mounted = computed(() => mountOf(plan));
const fit = computed(() => mounted.value.mount?.fit);
const touched = computed((): Fiducial[] => touchedOf(plan));

function residualOf(fiducial: Fiducial): string {
  const found = fit.value?.residuals[touched.value.indexOf(fiducial)];
  return found ? `residual ${fixed(found.mm, 2)} mm` : '';
}

const edit = (title: string, fiducials: Fiducial[]): void => editPlan(title, { fiducials });

function add(): void {
  const name = numbered('Fiducial', plan.fiducials);
  edit(`Add ${name}`, [...plan.fiducials, { name, atMm: cursorMm.value, reading: null }]);
}
</script>

<template>
  <PlanSection title="Fiducials">
    <template #buttons>
      <button
        v-if="touched.length"
        class="link"
        @click="
          edit(
            'Clear the readings',
            plan.fiducials.map((each) => ({ ...each, reading: null })),
          )
        "
      >
        Clear readings
      </button>
    </template>
    <p v-if="touched.length < LEAST_FIDUCIALS" class="muted small">
      Mark three or more points, far apart, that show in the scan and can be touched. On the day,
      touch each with the tip and type the arm's AP, ML and DV.
    </p>
    <div v-if="plan.fiducials.length" class="row muted small">
      <span v-for="scale in SCALES" :key="scale" class="grow">Arm's {{ scale.toUpperCase() }}</span>
    </div>
    <PointList :items="plan.fiducials" @change="edit">
      <template #summary="{ item }"
        ><span class="muted">{{ residualOf(item) }}</span></template
      >
      <template #always="{ item }">
        <ReadingFields
          :label="item.name"
          :model-value="item.reading"
          @update:model-value="
            edit(`Read ${item.name}`, withItem(plan.fiducials, item, { reading: $event }))
          "
        />
      </template>
    </PointList>
    <button class="button" @click="add">Add a fiducial at the cursor</button>
    <ProfileFields
      v-if="plan.fiducials.length"
      :values="plan.touchedAt"
      :fields="ANGLES"
      @change="
        editPlan('Change the touching angles', { touchedAt: { ...plan.touchedAt, ...$event } })
      "
    />
  </PlanSection>
  <PlanSection v-if="touched.length" title="Fit" looking>
    <FactList
      v-if="fit"
      label="Fit of the fiducials"
      :facts="[
        { name: 'RMS residual', value: `${fixed(fit.rmsMm, 2)} mm` },
        { name: 'Head turned from the frame', value: `${fixed(fit.turnDeg)}°` },
      ]"
    />
    <p v-if="!mounted.mount" class="error">Refused: there are no readings until this is mended.</p>
    <WarningList :warnings="mounted.warnings" />
  </PlanSection>
  <PlanSection
    v-if="trajectory && readout?.readings?.onTheDay"
    :title="`Set for ${trajectory.name}`"
    looking
  >
    <ReadingsTable :readings="readout.readings" :arm="plan.arm" />
    <WarningList :warnings="readout.readings.outOfReach" />
  </PlanSection>
</template>
