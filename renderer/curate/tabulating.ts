import { computed, ref, shallowRef, watch, watchEffect } from 'vue';
import type { OperationInfo, Report } from '../../core/api/operation.ts';
import { DIFFERENCE_COLOURS, differenceMap } from '../../core/comparing/difference.ts';
import { pixelOf } from '../../core/display/colourmaps.ts';
import { colourChannels } from '../../core/labels/table.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { editCount } from '../project/edits.ts';
import {
  labelById,
  labelLayer,
  layers,
  project,
  selectLayer,
  view,
  viewOf,
} from '../project/state.ts';
import { marking } from '../viewer/coats.ts';
import { goTo } from '../viewer/navigation.ts';
import type { Parameters } from './form.ts';
import { activate, jumpTo } from './labels.ts';
import { preview } from './preview.ts';

interface Measurement {
  info: OperationInfo;
  layer: number;
  parameters: Parameters;
  inputs: Record<string, number[]>;
  report: Report;
}

const MARK_PIXELS = DIFFERENCE_COLOURS.map((colour) => pixelOf(colourChannels(colour)));

/** The table that is shown below the slices, with all that is needed to take it again. */
export const measurement = shallowRef<Measurement | null>(null);
export const chosenRow = ref<number | null>(null);
export const showDifference = ref(true);
/** 0 for the finest. */
export const measuredLevel = ref(0);
const measuredEdits = ref(0);

export const measuredLayer = computed(() =>
  layers.value.find(
    (layer): layer is LabelLayer =>
      layer.kind === 'labels' && layer.id === measurement.value?.layer,
  ),
);
const shownLevel = (): number => (measuredLayer.value ? viewOf(measuredLayer.value).level : 0);
export const isStale = computed(
  () => measuredEdits.value !== editCount.value || measuredLevel.value !== shownLevel(),
);
const chosenIds = computed(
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
  showDifference.value = true;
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

/** The difference can be drawn: it still holds, and nothing else wants the slices. */
export const canMark = computed(
  () =>
    !!measurement.value?.report.difference &&
    labelLayer.value?.id === measurement.value.layer &&
    view.value.workspace === 'Curate' &&
    !isStale.value &&
    !preview.value,
);

watch(() => project.value?.id, closeMeasurement);
watch(measuredLayer, (layer) => layer ?? closeMeasurement());
watchEffect(() => {
  const [layer, difference] = [measuredLayer.value, measurement.value?.report.difference];
  if (!layer || !difference || !canMark.value || !showDifference.value)
    return void (marking.value = null);
  marking.value = {
    layer: layer.id,
    coat: {
      kind: 'labels',
      grid: layer.grid,
      ids: differenceMap(layer.grid, difference, chosenIds.value),
      colourOf: (kind) => MARK_PIXELS[kind - 1],
      fillOpacity: 0.85,
      outlineOpacity: 0.85,
    },
  };
});
