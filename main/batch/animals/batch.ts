import { basename, join, resolve } from 'node:path';
import type { Report } from '../../../core/api/operation.ts';
import { Problem } from '../../../core/problem.ts';
import { counted, listed } from '../../../core/wording.ts';
import { refuseToReplace } from '../../files/atomic.ts';
import { requireWithin } from '../../files/scope.ts';
import type { FileResult } from '../../jobs/on-files.ts';
import { runTasks, type RunOptions } from '../running.ts';
import type { Executor } from '../task.ts';
import { PARTICIPANTS } from './bids.ts';
import { claimFolder, writeFiles } from './dataset.ts';
import { byUrgency, GROUP_FILES, groupTable, membersOf, participantsTable } from './group.ts';
import { regionsTable, type Member } from './group.ts';
import { indexPage } from './index-page.ts';
import { KINDS } from './kinds.ts';
import { planBatch, type Batch } from './planning.ts';

function reportOf(members: Member[], warnings: string[]): Report {
  const [done, skipped, failed] = ['done', 'skipped', 'failed'].map(
    (wanted) => members.filter(({ status }) => status === wanted).length,
  );
  const ordered = byUrgency(members);
  return {
    lines: [
      `${counted(members.length, 'scan')}: ${done} done now, ${skipped} done before, ${failed} failed.`,
    ],
    warnings: [
      ...ordered.flatMap(({ name, reasons }) =>
        reasons.length > 0 ? `${name}: ${reasons.join(' ')}` : [],
      ),
      ...warnings,
    ],
    table: {
      columns: ['Scan', 'Verdict', 'Outlier score'],
      rows: ordered.map(({ name, verdict, outlierScore }) => [
        name,
        verdict,
        outlierScore?.toFixed(1) ?? '',
      ]),
    },
  };
}

/** Runs an operation on each scan that is not done, and writes the group's tables and page. */
export async function runBatch(
  batch: Batch,
  executor: Executor,
  options: RunOptions = {},
): Promise<FileResult> {
  const [kind, folder] = [KINDS[batch.operation], resolve(batch.outputs.out)];
  if (!kind) throw new Problem(`"${batch.operation}" takes one scan at a time.`);
  requireWithin(batch.scope, folder);
  const { scans, tasks, warnings } = await planBatch(batch, kind);
  const ours = [PARTICIPANTS, ...Object.values(GROUP_FILES)].map((name) => join(folder, name));
  refuseToReplace([batch.inputs.scan ?? []].flat(), ours);
  await claimFolder(folder, batch.operation);

  const outcomes = await runTasks(tasks, executor, options);
  const members = membersOf(scans, outcomes, kind);
  for (const path of outcomes.flatMap(({ changed }) => changed))
    warnings.push(
      `${path}: It has been changed since it was made. It is kept, but the tables do not follow it.`,
    );
  warnings.push(
    ...new Set(
      members.flatMap((each) =>
        each.warnings.filter((text) => !each.reasons.some((reason) => text.includes(reason))),
      ),
    ),
  );
  const template =
    members.find((each) => each.template)?.template ?? basename(String(batch.inputs.template));
  const texts = {
    [GROUP_FILES.page]: indexPage(members, kind, template, warnings),
    [GROUP_FILES.table]: groupTable(members, kind),
    [GROUP_FILES.regions]: await regionsTable(folder, members, kind),
    [PARTICIPANTS]: participantsTable(members),
  };
  const written = await writeFiles(
    folder,
    Object.entries(texts).map(([name, value]) => ({ name, kind: 'text', value })),
  );

  const failed = members.filter(({ status }) => status === 'failed').map(({ name }) => name);
  const listing = byUrgency(members).map(
    ({ name, path, inputs, status, verdict, outlierScore, reasons, measures, page }) => {
      return { name, path, inputs, status, verdict, outlierScore, reasons, measures, page };
    },
  );
  return {
    data: { scans: listing, warnings },
    report: reportOf(members, warnings),
    written,
    failure:
      failed.length > 0
        ? `${failed.length} of ${counted(members.length, 'scan')} failed: ${listed(failed)}. ${written[0]} says why.`
        : undefined,
  };
}
