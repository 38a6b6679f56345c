import { PLAN_EXPORTS, type PlanExport } from '../../core/api/planning.ts';
import type { Plan } from '../../core/planning/plan.ts';
import { fileNameFor, stemOf } from '../../core/project/naming.ts';
import { call, reviewFile } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { showDialog } from '../common/dialogs.ts';
import { download } from '../common/downloads.ts';
import { acceptNotice, exportTo, requireStored } from '../project/exporting.ts';
import { layers } from '../project/state.ts';
import ExportDialog, { type ExportWish } from './ExportDialog.vue';
import SheetDialog, { type SheetWish } from './SheetDialog.vue';

async function mayUseAtlas({ atlas }: Plan): Promise<boolean> {
  const layer = layers.value.find(({ id }) => id === atlas);
  return !layer || acceptNotice(layer);
}

function stemFor({ animal, name }: Plan, trajectory?: string): string {
  return stemOf(fileNameFor([animal, name, trajectory].filter(Boolean).join(' ')));
}

async function exportAs(
  plan: Plan,
  what: PlanExport,
  details: ExportWish['details'],
  extension?: string,
): Promise<void> {
  if (!(await mayUseAtlas(plan))) return;
  const { purpose, ending } = PLAN_EXPORTS[what];
  const [, suffix, own] = /^([^.]*)(.*)$/.exec(ending) ?? [];
  const name = plan.trajectories.find(({ id }) => id === details.trajectory)?.name;
  const stem = stemFor(plan, name);
  await exportTo(purpose, [stem + suffix, extension ?? own], (target) =>
    call('exportPlan', { ...target, ...details, plan: plan.id, what }),
  );
}

export async function exportPlan(plan: Plan): Promise<void> {
  const wish = await showDialog<ExportWish>(ExportDialog);
  if (wish) await exportAs(plan, wish.what, wish.details);
}

export async function showSheet(plan: Plan): Promise<void> {
  if (!(await mayUseAtlas(plan))) return;
  await requireStored();
  const { html } = await runJob('Making the sheet', (job) =>
    call('planSheet', { job, plan: plan.id }),
  );
  const extension = await showDialog<SheetWish>(SheetDialog, { html });
  if (!extension) return;
  if (reviewFile) download(stemFor(plan) + PLAN_EXPORTS.sheet.ending, 'text/html', html);
  else await exportAs(plan, 'sheet', {}, extension);
}
