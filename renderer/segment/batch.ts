import type { Request } from '../../core/api/contract.ts';
import type { Purpose } from '../../core/api/purposes.ts';
import { call, plain } from '../api/call.ts';
import { isBusy, runJob } from '../api/jobs.ts';
import type { Action } from '../common/action.ts';
import { showDialog } from '../common/dialogs.ts';
import { choosePaths } from '../common/paths.ts';
import ReportDialog from '../common/ReportDialog.vue';
import type { Value } from '../curate/form.ts';
import BatchDialog from './BatchDialog.vue';

type Wish = Omit<Request<'runBatch'>, 'job'>;

export interface BatchForm extends Omit<Wish, 'parameters'> {
  /** By operation. */
  parameters: Record<string, Record<string, Value | undefined>>;
}

const TITLE = 'Many animals';

/** Kept, so that a batch that was cancelled is easily taken up again. */
let form: BatchForm = { operation: 'segment', scans: [], template: '', folder: '', parameters: {} };

async function choose(purpose: Purpose): Promise<void> {
  const paths = await choosePaths(purpose);
  if (paths.length === 0) return;
  if (purpose === 'template') [form.template] = paths;
  else if (purpose === 'derivatives') [form.folder] = paths;
  else form.scans = paths;
}

async function runBatch(): Promise<void> {
  const library = (await call('library', {})).templates.filter(({ problem }) => !problem);
  form.template ||= library[0]?.name ?? '';
  // A browser's file dialog takes the place of the form.
  for (;;) {
    const answer = await showDialog<{ form: BatchForm; choose?: Purpose }>(BatchDialog, {
      initial: form,
      library,
    });
    if (!answer) return;
    form = plain(answer.form);
    if (!answer.choose) break;
    await choose(answer.choose);
  }
  const wish = { ...form, parameters: form.parameters[form.operation] ?? {} } as Wish;
  const { report, page } = await runJob(TITLE, (job) => call('runBatch', { job, ...wish }));
  const lines = [...report.lines, `Open ${page} to look through them.`];
  await showDialog(ReportDialog, { title: TITLE, report: { ...report, lines } });
}

export const RUN_BATCH: Action = {
  title: `${TITLE}…`,
  needsApp: true,
  enabled: () => !isBusy(TITLE),
  run: runBatch,
};
