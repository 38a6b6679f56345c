import { until } from '@vueuse/core';
import type { OperationInfo } from '../../core/api/operation.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { notify } from '../common/notices.ts';
import { commit, handsOff, stepping, storeFailure } from '../project/edits.ts';
import { acceptNotice, needsNotice } from '../project/exporting.ts';
import { activeLabel, labelLayer } from '../project/state.ts';
import type { Gesture } from '../viewer/tools.ts';
import { operationOf, toolOf, type Parameters } from './form.ts';
import { awaitsResampling, confirmResampling, inputsToShow, layersFor } from './inputs.ts';
import { parametersFor } from './parameters.ts';
import { previewOperation } from './operation.ts';
import { preview } from './preview.ts';
import { runInPage, workpieceFor } from './quick.ts';
import { obstacle } from './rules.ts';

export const NO_GESTURE: Gesture = { move: () => undefined };

/** These previews grow from what is drawn, so drawing corrects them. */
const STEERED = ['labels.seeds', 'labels.interpolate'];
export const isSteered = (): boolean =>
  STEERED.includes(preview.value?.edit.provenance?.operation ?? '');

const lacksImage = (info: OperationInfo): boolean =>
  inputsToShow(info).some((input) => input.count === 'one' && !layersFor(info, input).length);

/** The layer, if a tool may draw on it now. If not, the user is told why or asked what is missing. */
export function layerToDrawOn(needsLabel: boolean, operation?: string): LabelLayer | null {
  const [layer, info] = [labelLayer.value, operation ? operationOf(operation) : undefined];
  const reason = !layer
    ? 'Open an atlas or start a label layer first.'
    : preview.value && !isSteered()
      ? 'Apply or discard the preview first.'
      : obstacle(layer, needsLabel ? activeLabel.value : 'none');
  if (reason || !layer) notify('info', reason ?? '');
  else if (info && lacksImage(info)) notify('info', `${info.title} needs an image.`);
  else if (needsNotice(layer)) void acceptNotice(layer);
  else if (info && awaitsResampling(info, layer)) void confirmResampling(info, layer);
  else return layer;
  return null;
}

/** Makes an edit, and renews the preview that it corrects. */
export function keepingPreview(edit: () => void): void {
  const renews = isSteered();
  edit();
  if (renews) void previewOperation();
}

/** Runs a tool with what the pointer gave, and makes its edit at once. False if nothing changed. */
export async function runAtPointer(
  operation: string,
  layerId: number,
  given: Parameters,
  title: string,
): Promise<boolean> {
  await handsOff();
  const [info, layer] = [operationOf(operation), labelLayer.value];
  if (!info || layer?.id !== layerId) return false;
  const [tool, piece] = [toolOf(info), workpieceFor(info, layer)];
  if (!tool || !piece) return false;
  const { edit, report } = runInPage(tool, layer, piece, {
    ...parametersFor(info, layer),
    ...given,
  });
  for (const text of report.warnings) notify('warning', text);
  if (edit.changes.length > 0) keepingPreview(() => commit({ ...edit, title }));
  else if (report.warnings.length === 0) notify('info', report.lines.join(' '));
  return edit.changes.length > 0;
}

/** A gesture that starts while an undo is on its way is kept, and replayed once that has landed. */
export function afterStepping(begin: () => Gesture | null): Gesture {
  if (!stepping.value) return begin() ?? NO_GESTURE;
  const landed = until(() => !stepping.value || storeFailure.value !== null).toBe(true);
  const gesture = landed.then(() => (stepping.value ? null : begin()));
  return {
    move: (spot) => void gesture.then((started) => started?.move(spot)),
    end: () => void gesture.then((started) => started?.end?.()),
  };
}
