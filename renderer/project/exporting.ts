import type { Responses } from '../../core/api/contract.ts';
import type { Purpose } from '../../core/api/purposes.ts';
import { Problem } from '../../core/problem.ts';
import type { Layer } from '../../core/project/layer.ts';
import { exportEnding, hasVolumeExtension, stemOf } from '../../core/project/naming.ts';
import { call, reviewFile } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { confirmAction, showDialog } from '../common/dialogs.ts';
import { notify } from '../common/notices.ts';
import { choosePaths } from '../common/paths.ts';
import { standIn } from '../viewer/coats.ts';
import { allStored } from './edits.ts';
import { viewOf } from './state.ts';
import VolumeFormatDialog from './VolumeFormatDialog.vue';

export function needsNotice(layer: Layer): boolean {
  // A review file's banner shows the terms all the time.
  if (reviewFile) return false;
  return layer.kind === 'labels' && layer.notice !== '' && !viewOf(layer).noticeAccepted;
}

/** Shows a layer's terms of use, once, before it is first edited or exported. */
export async function acceptNotice(layer: Layer): Promise<boolean> {
  if (layer.kind === 'image' || !needsNotice(layer)) return true;
  const accepted = await confirmAction(`Terms of ${layer.name}`, layer.notice, 'I have consent');
  return (viewOf(layer).noticeAccepted = accepted);
}

export async function requireStored(): Promise<void> {
  if (await allStored()) return;
  throw new Problem(
    'Some edits are not stored yet.',
    'Retry, or save the project elsewhere first.',
  );
}

/** Runs an export, and again if the user lets it replace the files that stopped it. */
export async function replacingIfConfirmed<Written extends { written: string[] }>(
  write: (job: string, replace: boolean) => Promise<Written | { existing: string[] }>,
): Promise<Written | null> {
  const text = 'The preview on the screen is not applied, so the export will lack it.';
  if (standIn.value && !(await confirmAction('Export without the preview?', text, 'Export')))
    return null;
  await requireStored();
  let result = await runJob('Exporting', (job) => write(job, false));
  if (
    'existing' in result &&
    (await confirmAction('Replace these files?', result.existing.join('\n'), 'Replace'))
  ) {
    result = await runJob('Exporting', (job) => write(job, true));
  }
  return 'existing' in result ? null : result;
}

/** A name without an extension gets the suggestion's. */
export async function exportTo(
  purpose: Purpose,
  [stem, extension]: [string, string],
  write: (target: {
    job: string;
    path: string;
    replace: boolean;
  }) => Promise<Responses['exportLayer']>,
): Promise<void> {
  const [chosen] = await choosePaths(purpose, `${stem}${extension}`);
  if (!chosen) return;
  const path = /\.[^\\/]+$/.test(chosen.replace(/^.*[\\/]/, '')) ? chosen : chosen + extension;
  const result = await replacingIfConfirmed((job, replace) => write({ job, path, replace }));
  const written = result?.written ?? [];
  if (result)
    notify(
      'info',
      `Exported ${written.length > 2 ? `${written.length} files to ${path}` : written.join(' and ')}`,
    );
  for (const warning of result?.warnings ?? []) notify('warning', warning);
}

export async function exportLayer(
  layer: Layer,
  allLevels: boolean,
  wanted?: string,
): Promise<void> {
  const ending = exportEnding(
    layer,
    wanted ?? (/\.(nii|hdr)$/i.test(layer.fileName) ? 'nii.gz' : undefined),
  );
  if (!(await acceptNotice(layer))) return;
  const edited = layer.kind === 'labels' && layer.sourcePath ? '_edited' : '';
  const [chosen] = await choosePaths('export', `${stemOf(layer.fileName)}${edited}${ending}`);
  if (!chosen) return;
  const path = hasVolumeExtension(chosen) ? chosen : chosen + ending;
  const result = await replacingIfConfirmed((job, replace) =>
    call('exportLayer', { job, layer: layer.id, path, allLevels, replace }),
  );
  if (!result) return;
  notify('info', `Exported ${result.written.join(' and ')}`);
  for (const warning of result.warnings) notify('warning', warning);
}

let lastEnding = '';

export async function exportInFormat(layer: Layer): Promise<void> {
  const choice = await showDialog<{ ending: string; allLevels: boolean }>(VolumeFormatDialog, {
    layer,
    start: lastEnding,
  });
  if (choice) await exportLayer(layer, choice.allLevels, (lastEnding = choice.ending));
}
