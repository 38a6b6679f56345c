import { computed } from 'vue';
import { depthOf, labelAtLevel, lastLevel } from '../../../core/labels/hierarchy.ts';
import { activeLabel, labelById, labelLayer, viewOf } from '../../project/state.ts';
import { activate, table } from '../labels.ts';
import { setExpanded } from '../tree.ts';

export const depth = computed(() => depthOf(table.value));

export const level = computed(() =>
  Math.min(depth.value, (labelLayer.value && viewOf(labelLayer.value).level) || Infinity),
);

/** The regions that make up the level shown. */
export const regionsShown = computed(() =>
  table.value.labels.filter(
    (label) => label.level <= level.value && level.value <= lastLevel(table.value, label.id),
  ),
);

/** The active label goes up to its group at that level, so that tools paint what is shown. */
export function showLevel(wanted: number): void {
  if (!labelLayer.value || wanted < 1) return;
  viewOf(labelLayer.value).level = wanted < depth.value ? wanted : 0;
  if (activeLabel.value) activate(labelAtLevel(labelById.value, activeLabel.value.id, wanted).id);
  for (const { id } of regionsShown.value) setExpanded(id, false);
}
