import type { Layer } from '../../core/project/layer.ts';
import { call } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import type { Action } from '../common/action.ts';
import { showDialog } from '../common/dialogs.ts';
import ReportDialog from '../common/ReportDialog.vue';
import { commitLayers } from '../project/adding.ts';
import { editable, stack } from '../project/state.ts';
import AverageDialog from './AverageDialog.vue';

const images = (): Layer[] => stack.value.filter(({ kind }) => kind === 'image');

async function averageLayers(): Promise<void> {
  const chosen = await showDialog<number[]>(AverageDialog, { images: images() });
  if (!chosen) return;
  const [layer, ...scans] = chosen;
  const { added, provenance, report } = await runJob('Averaging', (job) =>
    call('runOperation', { job, operation: 'average', layer, inputs: { scans }, parameters: {} }),
  );
  await commitLayers(added, { title: 'Average', changes: [], provenance });
  await showDialog(ReportDialog, { title: added[0].name, report });
}

export const AVERAGE_LAYERS: Action = {
  title: 'Average repeated scans…',
  needsApp: true,
  enabled: () => editable.value && images().length > 1,
  run: averageLayers,
};
