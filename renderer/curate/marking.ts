import { computed, ref, watch } from 'vue';
import { differenceCoat } from '../../core/comparing/difference.ts';
import { matchOfGrids } from '../../core/geometry/matching.ts';
import { deriveLevel } from '../../core/labels/hierarchy.ts';
import { diffLabels, type Patch } from '../../core/labels/patch.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { labelLayer, layers, view } from '../project/state.ts';
import { labelIds, voxelRevision } from '../project/voxels.ts';
import { lend, marking } from '../viewer/coats.ts';
import { preview } from './preview.ts';
import {
  chosenIds,
  isStale,
  measuredLayer,
  measuredLevel,
  measurement,
  shownLevel,
} from './tabulating.ts';

export const showDifference = ref(true);
watch(measurement, () => (showDifference.value = true));

/** The measured layer and its reference, if the page can compare the two by itself. */
const livePair = computed((): LabelLayer[] | null => {
  const [own, id] = [measuredLayer.value, measurement.value?.inputs.reference?.[0]];
  const other = layers.value.find((layer) => layer.id === id);
  if (!own || other?.kind !== 'labels' || measuredLevel.value !== shownLevel()) return null;
  return matchOfGrids(other.grid, own.grid) === 'same' ? [own, other] : null;
});

/** The difference is known, and nothing else wants the slices. */
export const canMark = computed(
  () =>
    !!measurement.value?.report.difference &&
    (!isStale.value || !!livePair.value) &&
    labelLayer.value?.id === measurement.value.layer &&
    view.value.workspace === 'Curate' &&
    !preview.value,
);

const patch = computed((): Patch | undefined => {
  if (!isStale.value) return measurement.value?.report.difference?.patch;
  void voxelRevision.value;
  const [a, b] = (livePair.value ?? []).map(({ id, table }) => {
    const ids = labelIds.get(id);
    return ids && deriveLevel(ids, table, measuredLevel.value || Infinity);
  });
  return a && b && diffLabels(a, b);
});

function marks(): typeof marking.value {
  const layer = measuredLayer.value;
  if (!layer || !canMark.value || !showDifference.value || !patch.value) return null;
  return { layer: layer.id, coat: differenceCoat(layer.grid, patch.value, chosenIds.value) };
}

lend(marking, marks);
