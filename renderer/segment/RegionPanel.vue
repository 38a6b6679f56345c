<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { NO_VALUE, type Table } from '../../core/api/operation.ts';
import type { RegionMeasures } from '../../core/segmenting/regions.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import ChoiceSelect from '../common/ChoiceSelect.vue';
import DrawerFrame from '../common/DrawerFrame.vue';
import ReportTable from '../common/ReportTable.vue';
import TextButton from '../common/TextButton.vue';
import { EXPORT_REGIONS, REGIONS } from './actions.ts';
import { canSurvey, goToRegion, isStale, showRegions, survey } from './surveying.ts';

const COLUMNS = ['Region', 'Side', 'Volume mm³', 'Thickness mm', 'SD mm', 'Area mm²'];
const DIGITS = [0, 0, 1, 2, 2, 1];
const SIDES: [string, string][] = [
  ['', 'Both'],
  ['left', 'Left'],
  ['right', 'Right'],
];

const [wantedAtlas, wantedLevel, side] = [ref(''), ref(0), ref('')];
const chosen = shallowRef<RegionMeasures>();

const all = computed(() => survey.value?.regions ?? []);
const names = computed(() => [...new Set(all.value.map((row) => row.atlas))]);
const atlas = computed(
  () => names.value.find((name) => name === wantedAtlas.value) ?? names.value[0],
);
const own = computed(() => all.value.filter((row) => row.atlas === atlas.value));
const levels = computed(() => [...new Set(own.value.map((row) => row.level))]);
const level = computed(
  () => levels.value.find((n) => n === wantedLevel.value) ?? Math.max(...levels.value),
);
const shown = computed(() =>
  own.value.filter((row) => row.level === level.value && (!side.value || row.side === side.value)),
);

const table = computed((): Table => {
  const values = shown.value.map((row) => [
    ...[row.name, row.side],
    ...[row.volumeMm3, row.thicknessMm, row.thicknessSdMm, row.areaMm2],
  ]);
  const rows = values.map((row) =>
    row.map((value, n) =>
      typeof value === 'number' ? value.toFixed(DIGITS[n]) : (value ?? NO_VALUE),
    ),
  );
  return { columns: COLUMNS, rows, values };
});
const chosenRow = computed(() => (chosen.value ? shown.value.indexOf(chosen.value) : -1));

function choose(row: number): void {
  goToRegion((chosen.value = shown.value[row]));
}
</script>

<template>
  <DrawerFrame aria-label="Regions" :subject="atlas" :stale="isStale" @close="showRegions = false">
    <template #header>
      <ChoiceSelect
        label="Atlas"
        :choices="names.map((name) => [name, name])"
        :model-value="atlas"
        @update:model-value="wantedAtlas = $event"
      />
      <ChoiceSelect
        v-if="levels.length > 1"
        label="Level of the regions"
        :choices="levels.map((n) => [n, `Level ${n}`])"
        :model-value="level"
        @update:model-value="wantedLevel = $event"
      />
      <ChoiceButtons v-model="side" label="Side" :choices="SIDES" />
      <span class="grow" />
      <span v-if="!canSurvey" class="warning">Out of date</span>
      <TextButton v-else-if="isStale" class="link again" :action="REGIONS"
        >Measure again</TextButton
      >
      <TextButton v-else class="link" :action="EXPORT_REGIONS">Export CSV…</TextButton>
    </template>
    <ReportTable :table :chosen="chosenRow < 0 ? null : chosenRow" @choose="choose" />
  </DrawerFrame>
</template>
