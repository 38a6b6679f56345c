import type { Proposal } from '../../../core/api/contract.ts';
import { call } from '../../api/call.ts';
import { runJob } from '../../api/jobs.ts';
import type { Action } from '../../common/action.ts';
import { showDialog } from '../../common/dialogs.ts';
import { choosePaths } from '../../common/paths.ts';
import ReportDialog from '../../common/ReportDialog.vue';
import { commitLayers } from '../../project/adding.ts';
import { editable } from '../../project/state.ts';
import { chosenId } from '../operation.ts';
import StackDialog from './StackDialog.vue';

const TITLE = 'Stack sections';

async function stackSections(): Promise<void> {
  const [folder] = await choosePaths('sections');
  const [colours] = folder ? await choosePaths('colours') : [];
  if (!colours) return;
  const files = { folder, colours };
  const survey = await runJob('Reading sections', (job) =>
    call('surveySections', { job, ...files }),
  );
  const stacked = await showDialog<Proposal>(StackDialog, { survey, files });
  if (!stacked) return;
  const { added, provenance, report } = stacked;
  await commitLayers(added, { title: TITLE, changes: [], provenance });
  chosenId.value = 'labels.build';
  await showDialog(ReportDialog, { title: `Stacked ${added[0].name}`, report });
}

export const STACK_SECTIONS: Action = {
  title: `${TITLE}…`,
  enabled: () => editable.value,
  run: stackSections,
};
