import { computed, ref, watch, watchEffect } from 'vue';
import { DIFFERENCE_COLOURS, differenceMap } from '../../core/comparing/difference.ts';
import { pixelFor } from '../../core/display/colourmaps.ts';
import { matchOfGrids } from '../../core/geometry/matching.ts';
import { deriveLevel } from '../../core/labels/hierarchy.ts';
import { diffLabels, type Patch } from '../../core/labels/patch.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { labelLayer, layers, view } from '../project/state.ts';
import { labelIds, voxelRevision } from '../project/voxels.ts';
import { marking } from '../viewer/coats.ts';
import { preview } from './preview.ts';
import {
  chosenIds,
  isStale,
  measuredLayer,
  measuredLevel,
  measurement,
  shownLevel,
} from './tabulating.ts';

const PIXELS = DIFFERENCE_COLOURS.map(pixelFor);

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
  const { id, grid } = layer;
  const ids = differenceMap(grid, patch.value, chosenIds.value);
  const colourOf = (kind: number): number => PIXELS[kind - 1];
  return {
    layer: id,
    coat: { kind: 'labels', grid, ids, colourOf, fillOpacity: 0.85, outlineOpacity: 0.85 },
  };
}

watchEffect(() => (marking.value = marks()));
