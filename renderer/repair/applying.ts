import type { Request } from '../../core/api/contract.ts';
import type { Repaired } from '../../core/api/repair.ts';
import { transformPoint } from '../../core/geometry/affine.ts';
import { Problem } from '../../core/problem.ts';
import { inheritedStatuses } from '../../core/repair/statuses.ts';
import { call, plain } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { confirmAction } from '../common/dialogs.ts';
import { dismiss, notices, notify } from '../common/notices.ts';
import { commitLayers } from '../project/adding.ts';
import { editCount, handsOff } from '../project/edits.ts';
import { requireStored } from '../project/exporting.ts';
import { alignments, project, view } from '../project/state.ts';
import { loadRemarks, remarks } from '../review/remarks/state.ts';
import { cursorMm, zoomToFit } from '../viewer/navigation.ts';

export type Wish = Omit<Request<'repairLayers'>, 'job'>;

/** Each new layer looks as its old one did, and lies beside it in the stack for an undo to find. */
function passViewsOn(ids: number[], { added, motion }: Repaired): void {
  const shown = view.value;
  ids.forEach((old, n) => {
    const { id } = added[n];
    shown.layers[id] = plain(shown.layers[old]);
    shown.order.splice(shown.order.indexOf(old) + 1, 0, id);
    if (shown.selectedLayer === old) shown.selectedLayer = id;
    if (shown.labelLayer === old) shown.labelLayer = id;
  });
  if (!motion) return;
  shown.cursorMm = transformPoint(motion, cursorMm.value);
  zoomToFit();
}

async function passStatusesOn(
  { layers, operation }: Wish,
  { added, marks }: Repaired,
): Promise<void> {
  const events = layers.flatMap((old, n) =>
    inheritedStatuses(remarks.value, [old, added[n].id], operation === 'header.flip', marks[n]),
  );
  if (events.length === 0 || !project.value) return;
  await call('addRemarks', { project: project.value.id, events });
  await loadRemarks();
}

/** Replaces the layers by repaired ones, as one undo step. */
export async function applyRepair(wish: Wish): Promise<void> {
  await requireStored();
  const edits = editCount.value;
  const repaired = await runJob('Repairing', (job) => call('repairLayers', { job, ...wish }));
  const { added, edit, costs } = repaired;
  const question = [...costs, 'Undo brings it all back.'].join('\n\n');
  if (costs.length > 0 && !(await confirmAction(edit.title, question, 'Apply anyway'))) return;
  await handsOff();
  // The new layers would lack that edit.
  if (editCount.value !== edits)
    throw new Problem(
      'The project was edited meanwhile, so nothing was repaired.',
      'Apply it again.',
    );
  passViewsOn(wish.layers, repaired);
  await commitLayers(added, edit);
  alignments.value = [...alignments.value, ...repaired.alignments];
  // What opening them warned of may be mended now.
  for (const { text } of notices.value)
    if (added.some(({ name }) => text.startsWith(`${name}: `))) dismiss(text);
  notify('info', `${edit.title}. Undo takes it back.`);
  await passStatusesOn(wish, repaired);
}
