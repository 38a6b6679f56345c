import { computed } from 'vue';
import type { Request } from '../../core/api/contract.ts';
import type { OperationInfo, Report } from '../../core/api/operation.ts';
import { call } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import type { Action } from '../common/action.ts';
import { showDialog } from '../common/dialogs.ts';
import { notify } from '../common/notices.ts';
import ReportDialog from '../common/ReportDialog.vue';
import { acceptNotice, requireStored } from '../project/exporting.ts';
import { editable, layers, operations, selectLayer, stack, view } from '../project/state.ts';
import { acceptProposals } from '../surfaces/running.ts';
import { lookOf } from './looks.ts';
import OperationDialog from './OperationDialog.vue';

export type Wish = Pick<Request<'runOnSurfaces'>, 'inputs' | 'parameters' | 'extras'>;

const asSentence = (line: string): string => (line.endsWith('.') ? line : `${line}.`);

/** The user has gone on working meanwhile, so only a table is worth a dialog. */
export function tellResult(title: string, report: Report): void {
  if (report.table) return void showDialog(ReportDialog, { title, report, exportable: true });
  if (report.lines.length > 0)
    notify('info', `${title}: ${report.lines.map(asSentence).join(' ')}`);
  if (report.warnings.length > 0) notify('warning', `${title}: ${report.warnings.join(' ')}`);
}

async function runSingle(info: OperationInfo): Promise<void> {
  const wish = await showDialog<Wish>(OperationDialog, { info });
  if (!wish) return;
  const used = info.inputs.flatMap(({ name, kind }) =>
    kind === 'transform' ? [] : wish.inputs[name],
  );
  for (const layer of layers.value)
    if (used.includes(layer.id) && !(await acceptNotice(layer))) return;
  await requireStored();
  const proposal = await runJob(info.title, (job) =>
    call('runOnSurfaces', { job, operation: info.id, ...wish }),
  );
  const { added, report } = proposal;
  added.forEach((layer, n) => (view.value.layers[layer.id] = lookOf(layer, n === 0)));
  if (added.length + proposal.pieces.length > 0) await acceptProposals(info.title, [proposal]);
  if (added.length > 0) selectLayer(added[0]);
  tellResult(info.title, report);
}

/** One for each operation that is declared `onScan`. */
export const singleActions = computed(() =>
  operations.value
    .filter(({ onScan }) => onScan)
    .map((info): Action => ({
      title: `${info.title}…`,
      needsApp: true,
      enabled: () => editable.value && stack.value.length > 0,
      run: () => runSingle(info),
    })),
);
