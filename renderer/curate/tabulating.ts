import { computed, ref, shallowRef, watch } from 'vue';
import type { OperationInfo, Report } from '../../core/api/operation.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { editCount } from '../project/edits.ts';
import { labelById, labelLayer, layers, project, selectLayer, viewOf } from '../project/state.ts';
import { goTo } from '../viewer/navigation.ts';
import type { Parameters } from './form.ts';
import { activate, jumpTo } from './labels.ts';

interface Measurement {
  info: OperationInfo;
  layer: number;
  parameters: Parameters;
  inputs: Record<string, number[]>;
  report: Report;
}

/** The table that is shown below the slices, with all that is needed to take it again. */
export const measurement = shallowRef<Measurement | null>(null);
export const chosenRow = ref<number | null>(null);
/** 0 for the finest. */
export const measuredLevel = ref(0);
const measuredEdits = ref(0);

export const measuredLayer = computed(() =>
  layers.value.find(
    (layer): layer is LabelLayer =>
      layer.kind === 'labels' && layer.id === measurement.value?.layer,
  ),
);
export const shownLevel = (): number =>
  measuredLayer.value ? viewOf(measuredLayer.value).level : 0;
export const isStale = computed(
  () => measuredEdits.value !== editCount.value || measuredLevel.value !== shownLevel(),
);
export const chosenIds = computed(
  () => measurement.value?.report.table?.places?.[chosenRow.value ?? -1]?.ids,
);

/** A structure that was chosen stays so when the same measure is taken again. */
export function showMeasurement(next: Measurement): void {
  const isSame =
    measurement.value?.info.id === next.info.id && measurement.value.layer === next.layer;
  const kept = isSame ? chosenIds.value?.[0] : undefined;
  const row = next.report.table?.places?.findIndex(({ ids }) => ids[0] === kept) ?? -1;
  measurement.value = next;
  chosenRow.value = row < 0 ? null : row;
  [measuredEdits.value, measuredLevel.value] = [editCount.value, shownLevel()];
}

export function closeMeasurement(): void {
  measurement.value = null;
}

/** Goes to the row's place, and narrows the difference to its labels. A second click widens it again. */
export function chooseRow(row: number): void {
  const place = measurement.value?.report.table?.places?.[row];
  chosenRow.value = chosenRow.value === row ? null : row;
  if (!place || !measuredLayer.value || chosenRow.value === null) return;
  if (labelLayer.value !== measuredLayer.value) selectLayer(measuredLayer.value);
  const [label] = place.ids.flatMap((id) => labelById.value.get(id) ?? []);
  if (label) activate(label.id);
  if (place.atMm) goTo(place.atMm);
  else if (label) jumpTo(label);
}

watch(() => project.value?.id, closeMeasurement);
watch(measuredLayer, (layer) => layer ?? closeMeasurement());
