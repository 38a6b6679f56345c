import { computed } from 'vue';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { offsetAt } from '../../core/geometry/grid.ts';
import { labelAtLevel, lineage } from '../../core/labels/hierarchy.ts';
import { labelsById, type Label } from '../../core/labels/table.ts';
import type { Layer } from '../../core/project/layer.ts';
import { labelLayer, selectLayer, stack, topImage, viewOf } from '../project/state.ts';
import { images, voxelRevision } from '../project/voxels.ts';
import { shownLabels } from './coats.ts';
import { comparison } from './comparison.ts';
import { cursorMm, pointer } from './navigation.ts';

/** Under the pointer while it is over a slice, else at the cursor. */
export const probeMm = computed(() => pointer.value?.worldMm ?? cursorMm.value);

export const intensity = computed(() => {
  const layer = comparison.value?.image ?? topImage.value;
  const worldMm = comparison.value?.toImage(probeMm.value) ?? probeMm.value;
  const stored = layer && images.get(layer.id)?.data[offsetAt(layer.grid, worldMm)];
  return layer && stored !== undefined ? stored * layer.scale.slope + layer.scale.intercept : null;
});

/** The layer being edited comes first, then the other visible ones from the top. */
const visibleLayers = computed(() =>
  [...new Set([labelLayer.value, ...stack.value.toReversed()])].filter(
    (layer) => layer && viewOf(layer).visible,
  ),
);

const probedLayers = computed(() =>
  (comparison.value ? [comparison.value.labels] : visibleLayers.value).flatMap((layer) => {
    const shown = layer?.kind === 'labels' && shownLabels(layer);
    return shown ? [{ layer, ...shown, byId: labelsById(shown.table) }] : [];
  }),
);

/** The structure there at the level shown, with its ancestors, coarsest first. */
export function structureAt(worldMm: Vec3): { layer: Layer; id: number; line: Label[] } | null {
  void voxelRevision.value;
  for (const { layer, grid, ids, byId } of probedLayers.value) {
    const id = ids[offsetAt(grid, worldMm)];
    if (!id) continue;
    const shown = labelAtLevel(byId, id, viewOf(layer).level || Infinity);
    return { layer, id: shown.id, line: lineage(byId, shown.id) };
  }
  return null;
}

export const structure = computed(() => structureAt(probeMm.value));

export function pickLabel(): void {
  if (!structure.value || comparison.value) return;
  const { layer, id } = structure.value;
  selectLayer(layer);
  viewOf(layer).activeLabel = id;
}
