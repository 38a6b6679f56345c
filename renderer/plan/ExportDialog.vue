<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Request } from '../../core/api/contract.ts';
import type { PlanExport } from '../../core/api/planning.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import ModalFrame from '../common/ModalFrame.vue';
import NumberInput from '../common/NumberInput.vue';
import { cursorMm } from '../viewer/navigation.ts';
import { skull } from './anatomy.ts';
import { readout } from './results.ts';
import { chamber, trajectory } from './state.ts';

export interface ExportWish {
  what: PlanExport;
  details: Pick<Request<'exportPlan'>, 'trajectory' | 'centreMm' | 'radiusMm'>;
}

const emit = defineEmits<{ close: [wish?: ExportWish] }>();

const name = trajectory.value?.name ?? 'a trajectory';
/** Each with what it needs. */
const OFFERS: [PlanExport, string, string, unknown][] = [
  [
    'folder',
    'Everything',
    'A folder with the sheets, tables, markups, meshes and a file for earbar plan',
    trajectory.value,
  ],
  ['markups', 'Slicer markups', 'Trajectories and points, as .mrk.json', trajectory.value],
  ['table', 'Trajectories', 'CSV, with a row for each', trajectory.value],
  ['depths', 'Depth table', 'CSV of the structures that each trajectory crosses', trajectory.value],
  ['grid', 'Grid holes', `CSV for the chamber on ${name}`, chamber.value],
  ['chamber', 'Chamber', `Watertight STL of the chamber on ${name}`, chamber.value],
  ['skull', 'Skull', 'Watertight STL', skull.value],
  ['patch', 'Patch of the skull', 'Watertight STL', skull.value],
];

const what = ref(OFFERS.find(([, , , needed]) => needed)?.[0]);
const [radiusMm, around] = [
  ref(20),
  ref<'entry' | 'cursor'>(readout.value?.entry ? 'entry' : 'cursor'),
];

const details = computed((): ExportWish['details'] => {
  if (what.value === 'grid' || what.value === 'chamber')
    return { trajectory: trajectory.value?.id };
  if (what.value !== 'patch') return {};
  const centreMm = (around.value === 'entry' && readout.value?.entry?.outerMm) || cursorMm.value;
  return { centreMm, radiusMm: radiusMm.value };
});
</script>

<template>
  <ModalFrame
    title="Export the plan"
    verb="Export…"
    :disabled="!what"
    @close="emit('close')"
    @submit="what && emit('close', { what, details })"
  >
    <label
      v-for="[value, title, text, needed] in OFFERS"
      :key="value"
      class="offer"
      :data-disabled="needed ? undefined : ''"
    >
      <input
        v-model="what"
        type="radio"
        name="what"
        :value
        :aria-label="title"
        :disabled="!needed"
      />
      <span
        >{{ title }}<span class="muted small">{{ text }}</span></span
      >
    </label>
    <div v-if="what === 'patch'" class="row">
      <NumberInput v-model="radiusMm" class="radius" label="Radius" unit="mm" :min="1" :max="200" />
      <span class="muted">around</span>
      <ChoiceButtons
        v-if="readout?.entry"
        v-model="around"
        label="Around"
        :choices="[
          ['entry', 'the entry'],
          ['cursor', 'the cursor'],
        ]"
      />
      <span v-else class="muted">the cursor</span>
    </div>
  </ModalFrame>
</template>

<style scoped>
.offer {
  display: flex;
  align-items: baseline;
  gap: 0.6rem;
}
.offer .muted {
  display: block;
}
.radius {
  width: 5.4rem;
}
</style>
