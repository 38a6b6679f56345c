import { listed } from '../../core/wording.ts';
import { call } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import type { Action } from '../common/action.ts';
import { showDialog } from '../common/dialogs.ts';
import { choosePaths } from '../common/paths.ts';
import { commitLayers } from '../project/adding.ts';
import { editable, operations, scans, selectLayer, view } from '../project/state.ts';
import { lookOf } from './looks.ts';
import OperationDialog from './OperationDialog.vue';
import { tellResult, type Wish } from './single.ts';

const CANDIDATES = {
  name: 'candidates',
  label: "Each model's mask",
  summary: 'A layer for each model, besides that of their vote.',
};

async function findBrain(): Promise<void> {
  const operation = operations.value.find(({ id }) => id === 'brain.unet');
  const models = await choosePaths('networks');
  if (!operation || models.length === 0) return;
  const isVote = models.length > 1;
  const names = listed(models.map((path) => path.replace(/.*[\\/]/, '')));
  const info = {
    ...operation,
    summary: `Runs ${names}. A model can take minutes, and you can work on meanwhile.`,
    fields: operation.fields.filter(({ name }) => isVote || name !== 'threshold'),
    extras: [...(isVote ? [CANDIDATES] : []), ...operation.extras],
  };
  const wish = await showDialog<Wish>(OperationDialog, { info });
  if (!wish) return;
  const [{ title }, { inputs, parameters, extras = [] }] = [operation, wish];
  const { added, provenance, report } = await runJob(title, (job) =>
    call('runNetworks', { job, scan: inputs.scan[0], models, parameters, extras }),
  );
  added.forEach((layer, n) => (view.value.layers[layer.id] = lookOf(layer, n === 0)));
  await commitLayers(added, { title, changes: [], provenance });
  selectLayer(added[0]);
  tellResult(title, report);
}

export const RUN_NETWORKS: Action = {
  title: 'Brain mask by U-Nets…',
  needsApp: true,
  enabled: () => editable.value && scans.value.length > 0,
  run: findBrain,
};
