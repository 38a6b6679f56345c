import { computed, ref } from 'vue';
import { differenceCoat } from '../../../core/comparing/difference.ts';
import type { Patch } from '../../../core/labels/patch.ts';
import { contested } from '../../../core/merging/layer.ts';
import type { LabelLayer } from '../../../core/project/layer.ts';
import { resultOf } from '../../curate/preview.ts';
import { labelLayer } from '../../project/state.ts';
import { showIn3d } from '../../surfaces/mark-parts.ts';
import { lend, marking, standIn } from '../../viewer/coats.ts';
import { layerChanges, singled } from './changes.ts';
import { focused, merge, outcome, showMerged } from './merging.ts';

export const showMarks = ref(true);

/** From the other to this one, or from the earlier to the later. With `only`, all other labels count as none. */
export const marked = computed((): { layer: LabelLayer; patch: Patch; only?: number[] } | null => {
  if (!merge.value) {
    const { layer, voxels } = layerChanges.value ?? {};
    const only = singled.value === null ? undefined : [singled.value];
    return layer && voxels ? { layer, patch: voxels.patch, only } : null;
  }
  const found = merge.value.layers.find(({ layer }) => layer.id === labelLayer.value?.id);
  if (!found) return null;
  const item = found.merge.items.find(({ key }) => key === focused.value);
  const patch = contested(found.merge, item ? [item] : found.merge.items);
  return { layer: found.layer, patch, only: item?.ids };
});

export const marks = computed(() => {
  const wanted = merge.value ? !showMerged.value : showMarks.value;
  if (!wanted || !marked.value?.patch.length) return null;
  const { layer, patch, only } = marked.value;
  return { layer: layer.id, coat: differenceCoat(layer.grid, patch, only) };
});

lend(marking, () => marks.value);
showIn3d(() => marks.value?.coat);

lend(standIn, () => {
  const layer = labelLayer.value;
  if (!layer || !outcome.value || !showMerged.value) return null;
  const changes = outcome.value.changes.filter((change) => change.layer === layer.id);
  return resultOf(layer, { title: '', changes });
});
