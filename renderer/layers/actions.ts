import type { LabelTable } from '../../core/labels/table.ts';
import type { Layer } from '../../core/project/layer.ts';
import { call } from '../api/call.ts';
import type { Action } from '../common/action.ts';
import { showDialog } from '../common/dialogs.ts';
import { notify } from '../common/notices.ts';
import { commit } from '../project/edits.ts';
import { showAdded } from '../project/opening.ts';
import {
  editable,
  labelLayer,
  scans,
  selectedLayer,
  selectLayer,
  stack,
  view,
  viewOf,
} from '../project/state.ts';
import NewLayerDialog from './NewLayerDialog.vue';
import { AVERAGE_LAYERS } from './averaging.ts';

export async function addLabelLayer(): Promise<void> {
  const request = await showDialog<{ like: number; name: string; table: LabelTable }>(
    NewLayerDialog,
  );
  if (request) await showAdded(await call('newLabelLayer', request));
}

/** Puts a layer in another's place in the stack. */
export function moveLayer(id: number, target: Layer | undefined): void {
  const { order } = view.value;
  if (target) order.splice(order.indexOf(target.id), 0, ...order.splice(order.indexOf(id), 1));
}

function neighbour(steps: number): Layer | undefined {
  return stack.value[stack.value.findIndex((layer) => layer === selectedLayer.value) + steps];
}

function removeLayer(): void {
  if (!selectedLayer.value) return;
  const { id, name } = selectedLayer.value;
  commit({ title: `Remove ${name}`, changes: [{ kind: 'presence', layer: id, present: false }] });
  notify('info', `Removed ${name}. Undo brings it back.`);
}

/** The images that the flip key goes through. A CT is left out if two others remain. */
function flippable(): Layer[] {
  return scans.value.length > 1 ? scans.value : stack.value.filter(({ kind }) => kind === 'image');
}

function flipImages(): void {
  const images = flippable();
  const next = images[(images.findLastIndex((image) => viewOf(image).visible) + 1) % images.length];
  for (const image of images) viewOf(image).visible = image === next;
  if (selectedLayer.value?.kind === 'image') selectLayer(next);
}

function fadeLabels(title: string, key: string, step: number): Action {
  const run = (): void => {
    const settings = labelLayer.value && viewOf(labelLayer.value);
    if (settings) settings.opacity = Math.max(0, Math.min(1, settings.opacity + step));
  };
  return { title, keys: [key], enabled: () => !!labelLayer.value, run };
}

function shift(title: string, steps: number): Action {
  const run = (): void => moveLayer(selectedLayer.value?.id ?? 0, neighbour(steps));
  return { title, enabled: () => !!neighbour(steps), run };
}

const hasLayer = (): boolean => editable.value && !!selectedLayer.value;
export const NEW_LAYER: Action = {
  title: 'New label layer…',
  needsApp: true,
  enabled: hasLayer,
  run: addLabelLayer,
};
export const REMOVE_LAYER: Action = {
  title: 'Remove layer',
  needsApp: true,
  enabled: hasLayer,
  run: removeLayer,
};
export const [RAISE_LAYER, LOWER_LAYER] = [shift('Raise layer', 1), shift('Lower layer', -1)];

export const LAYER_ACTIONS: Action[] = [
  NEW_LAYER,
  AVERAGE_LAYERS,
  RAISE_LAYER,
  LOWER_LAYER,
  REMOVE_LAYER,
];

export const DISPLAY_ACTIONS: Action[] = [
  {
    title: 'Flip T1 and T2',
    keys: ['T'],
    enabled: () => flippable().length > 1,
    run: flipImages,
  },
  fadeLabels('Fainter labels', 'A', -0.05),
  fadeLabels('Stronger labels', 'D', 0.05),
];
