import { basename } from 'node:path';
import type { Request } from '../../../core/api/contract.ts';
import { checkParameters } from '../../../core/api/fields.ts';
import { newLabel } from '../../../core/labels/table.ts';
import { maskOf } from '../../../core/mask.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import { allInOrder } from '../../files/errors.ts';
import { readNetwork } from '../../files/networks.ts';
import type { FolderFile } from '../../files/output-kinds.ts';
import { noting, sourcesOf, type Scope } from '../../files/scope.ts';
import { packResult, provenanceOf, valuesFor, type LayerResult } from '../../jobs/on-layer.ts';
import { unet } from '../../operations/networks/unet.ts';
import { layerInputs } from '../../operations/operation.ts';
import type { Inputs, InputsOf } from '../../operations/ports.ts';
import type { PackedLayer } from '../../project/packing.ts';

interface NetworkRun extends Omit<Request<'runNetworks'>, 'job'> {
  scope: Scope;
  packed: PackedLayer;
}

/** Runs `brain unet` for the app, which may read only the files in its scope. Each mask can be painted. */
export async function networksOnLayer(run: NetworkRun, context: Context): Promise<LayerResult> {
  const [parameters, scope] = [checkParameters(unet, run.parameters), noting(run.scope)];
  const [scan] = valuesFor(unet, layerInputs(unet)[0], [run.packed]);
  const networks = await allInOrder(run.models.map((path) => readNetwork(scope, path)));
  const models = networks.map((value) => ({ name: basename(value.path), path: value.path, value }));
  const inputs = { scan, models } as InputsOf<Inputs>;
  const { outputs, extras, report } = await unet.run(inputs, parameters, context);

  const masks = (outputs.out as FolderFile[]).slice(
    0,
    run.extras.includes('candidates') ? undefined : 1,
  );
  const made = masks.map(({ value, title = `Brain mask by U-Net of ${scan.name}` }) => {
    const { grid, header } = value as Volume;
    const table = { levels: 1, labels: [newLabel(1, { name: 'Brain' })] };
    return packResult({ grid, header, ids: maskOf(value as Volume), table }, title, [run.packed]);
  });
  if (run.extras.includes('probability')) {
    const probability = extras?.probability().value as Volume;
    made.push(packResult(probability, `Brain probability of ${scan.name}`, [run.packed]));
  }
  const sources = { inputs: { scan: [run.scan] }, files: sourcesOf(scope) };
  return {
    report,
    changes: [],
    made,
    provenance: { ...provenanceOf(unet, parameters), ...sources },
  };
}
