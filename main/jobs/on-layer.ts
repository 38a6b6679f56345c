import type { Proposal } from '../../core/api/contract.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { diffLabels } from '../../core/labels/patch.ts';
import { Problem } from '../../core/problem.ts';
import { provenanceSchema, tableChanges, type Change } from '../../core/project/edit.ts';
import type { Context } from '../../native/control.ts';
import { VERSION } from '../installation.ts';
import { operationById } from '../operations/index.ts';
import { checkParameters, runsOnLayer } from '../operations/operation.ts';
import { unpackLayer } from '../project/exporting.ts';
import type { PackedLayer } from '../project/packing.ts';

export interface LayerRun {
  operation: string;
  parameters: Record<string, unknown>;
  layer: number;
  packed: PackedLayer;
}

function changesBetween(layer: number, before: Atlas, after: Atlas): Change[] {
  const patch = diffLabels(before.ids, after.ids);
  if (patch.length === 0) return [];
  return [...tableChanges(layer, before.table, after.table), { kind: 'voxels', layer, patch }];
}

/** Runs an operation as the app does: the result is a set of changes to preview. */
export async function runOnLayer(run: LayerRun, context: Context): Promise<Proposal> {
  const operation = operationById(run.operation);
  const parameters = checkParameters(operation, run.parameters);
  const [[name, kind]] = Object.entries(operation.inputs);
  const input = unpackLayer(run.packed);
  if (!runsOnLayer(operation) || (kind === 'labels') !== 'ids' in input) {
    throw new Problem(
      `${operation.title} cannot run on ${run.packed.layer.name}.`,
      'Select another layer.',
    );
  }
  const { outputs, report } = await operation.run({ [name]: input }, parameters, context);
  const edited = operation.outputs[name] === 'labels' ? (outputs[name] as Atlas) : null;
  return {
    report,
    changes: edited && 'ids' in input ? changesBetween(run.layer, input, edited) : [],
    provenance: provenanceSchema.parse({ operation: operation.id, parameters, version: VERSION }),
  };
}
