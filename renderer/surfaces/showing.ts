import { computed } from 'vue';
import { lineage, withDescendants } from '../../core/labels/hierarchy.ts';
import type { LayerView } from '../../core/project/view.ts';
import type { Action } from '../common/action.ts';
import { selection } from '../curate/hierarchy/selection.ts';
import { flags, table, toggleFlag } from '../curate/labels.ts';
import { labelById, labelLayer, labelLayers, viewOf } from '../project/state.ts';
import { scene } from './settings.ts';
import { structuresShown } from './shapes.ts';

const allAre = (flag: 'hidden' | 'translucent'): boolean =>
  selection.value.length > 0 && selection.value.every((id) => flags[flag].value.has(id));

function flagging(title: string, key: string, flag: 'hidden' | 'translucent'): Action {
  const run = (): void => {
    const wanted = !allAre(flag);
    for (const id of selection.value)
      if (flags[flag].value.has(id) !== wanted) toggleFlag(flag, id);
  };
  return {
    title,
    keys: [key],
    enabled: () => selection.value.length > 0,
    checked: () => allAre(flag),
    run,
  };
}

function isolate(): void {
  if (!labelLayer.value) return;
  const kept = withDescendants(table.value, selection.value);
  for (const id of selection.value)
    for (const above of lineage(labelById.value, id)) kept.add(above.id);
  const hidden = table.value.labels.flatMap(({ id }) => (kept.has(id) ? [] : id));
  Object.assign(viewOf(labelLayer.value), { hidden, visible: true } satisfies Partial<LayerView>);
  [structuresShown.value, scene.value.peel] = [true, 0];
}

const someUnseen = computed(
  () =>
    labelLayers.value.some(
      (layer) => viewOf(layer).hidden.length + viewOf(layer).translucent.length > 0,
    ) ||
    scene.value.peel > 0 ||
    scene.value.opacity < 1,
);

function showAll(): void {
  for (const layer of labelLayers.value)
    Object.assign(viewOf(layer), { hidden: [], translucent: [] });
  Object.assign(scene.value, { peel: 0, opacity: 1 });
}

export const STRUCTURE_ACTIONS: Action[] = [
  { title: 'Isolate', keys: ['O'], enabled: () => selection.value.length > 0, run: isolate },
  flagging('Hide', 'H', 'hidden'),
  flagging('Translucent', 'G', 'translucent'),
  { title: 'Show all', keys: ['Shift+H'], enabled: () => someUnseen.value, run: showAll },
];
