import type { Layer } from '../../core/project/layer.ts';
import type { Action } from '../common/action.ts';
import { showDialog } from '../common/dialogs.ts';
import { editable, selectedLayer } from '../project/state.ts';
import { applyRepair, type Wish } from './applying.ts';
import RepairDialog from './RepairDialog.vue';

/** Without an operation, the dialog starts on the first doubt's fix. */
export async function showRepair(layer: Layer | undefined, operation?: string): Promise<void> {
  const wish = layer && (await showDialog<Wish>(RepairDialog, { layer, start: operation }));
  if (wish) await applyRepair(wish);
}

function opening(title: string, operation: string): Action {
  return {
    title,
    needsApp: true,
    enabled: () => editable.value && !!selectedLayer.value,
    run: () => showRepair(selectedLayer.value, operation),
  };
}

export const CHECK_HEADER: Action = {
  title: 'Header and repair…',
  needsApp: true,
  enabled: () => !!selectedLayer.value,
  run: () => showRepair(selectedLayer.value),
};

export const REPAIR_ACTIONS: Action[] = [
  CHECK_HEADER,
  opening('Repair the sphinx position…', 'header.sphinx'),
  opening('Crop…', 'crop'),
  opening('Pad…', 'pad'),
  opening('Reorient…', 'reorient'),
  opening('Resample…', 'resample'),
  opening('Flip left and right…', 'header.flip'),
];
