import type { Request } from '../../../core/api/contract.ts';
import { Problem } from '../../../core/problem.ts';
import { leaveFor } from '../../align/entering.ts';
import { call } from '../../api/call.ts';
import { notify } from '../../common/notices.ts';
import { allStored } from '../../project/edits.ts';
import { project } from '../../project/state.ts';
import { tabs } from '../tabs.ts';
import { loadRemarks, refusal } from './state.ts';

export async function importReply(file: Request<'importReply'>['file']): Promise<void> {
  const name = ('path' in file ? file.path : file.name).replace(/.*[\\/]/, '');
  if (!project.value)
    throw new Problem(`${name}: It is a reviewer's reply.`, 'Open its project first.');
  if (refusal.value) throw new Problem(`${name}: ${refusal.value}`);
  const opened = project.value.id;
  await allStored();
  const { summary, warnings } = await call('importReply', { project: opened, file });
  await loadRemarks();
  leaveFor('Review');
  tabs.contents = 'Remarks';
  notify(warnings.length > 0 ? 'warning' : 'info', [`${name}:`, summary, ...warnings].join(' '));
}
