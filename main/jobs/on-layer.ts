import type { Proposal } from '../../core/api/contract.ts';
import { checkParameters } from '../../core/api/fields.ts';
import type { LayerInput } from '../../core/api/operation.ts';
import { atlasAtLevel } from '../../core/formats/atlas.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { diffLabels } from '../../core/labels/patch.ts';
import { Problem } from '../../core/problem.ts';
import {
  provenanceSchema,
  tableChanges,
  type Change,
  type Provenance,
} from '../../core/project/edit.ts';
import { fileNameFor } from '../../core/project/naming.ts';
import { newVolume, type Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { VERSION } from '../installation.ts';
import { operationById } from '../operations/index.ts';
import { layerInputs, type Operation } from '../operations/operation.ts';
import type { Inputs, InputsOf, Named } from '../operations/ports.ts';
import { unpackLayer } from '../project/exporting.ts';
import { packImage, packLabels, type PackedLayer } from '../project/packing.ts';

export interface LayerRun {
  operation: string;
  parameters: Record<string, unknown>;
  layer: number;
  packed: PackedLayer;
  /** Further layers, by input. */
  others?: Record<string, PackedLayer[]>;
  extras?: string[];
  level?: number;
}

export type LayerResult = Omit<Proposal, 'added'> & { made: PackedLayer[] };

export function provenanceOf({ id }: Operation, parameters: unknown): Provenance {
  return provenanceSchema.parse({ operation: id, parameters, version: VERSION });
}

function changesBetween(layer: number, before: Atlas, after: Atlas): Change[] {
  const patch = diffLabels(before.ids, after.ids);
  const changes: Change[] = tableChanges(layer, before.table, after.table);
  return patch.length > 0 ? [...changes, { kind: 'voxels', layer, patch }] : changes;
}

/** Labels also serve as a volume, such as a mask. */
export function valuesFor(
  { title }: Operation,
  { label, kind, count }: LayerInput,
  layers: readonly PackedLayer[],
  level = Infinity,
): Named<Volume | Atlas>[] {
  if (count === 'one' && layers.length === 0) {
    throw new Problem(`${title} needs a layer under "${label}".`, 'Choose one.');
  }
  return layers.map((packed) => {
    const [{ name }, whole] = [packed.layer, unpackLayer(packed)];
    const value = 'ids' in whole && level < whole.table.levels ? atlasAtLevel(whole, level) : whole;
    if (kind === 'labels' && !('ids' in value)) {
      throw new Problem(`${title} cannot run on ${name}.`, 'Select another layer.');
    }
    const asVolume = kind === 'volume' && 'ids' in value;
    const header = { ...value.header, extraDims: [] };
    return { name, path: name, value: asVolume ? newVolume(value.grid, value.ids, header) : value };
  });
}

/** Terms of use pass to all that is made from a layer. */
export function packResult(
  value: Volume | Atlas,
  name: string,
  sources: PackedLayer[],
): PackedLayer {
  const fileName = fileNameFor(name.replaceAll(' ', '_'));
  const origin = { name, fileName, sourcePath: '', warnings: [] };
  const notices = sources.flatMap(({ layer }) => (layer.kind === 'labels' && layer.notice) || []);
  return 'ids' in value ? packLabels(value, origin, notices[0]) : packImage(value, origin);
}

/** Runs an operation as the app does: the result is a set of changes to preview, or new layers. */
export async function runOnLayer(run: LayerRun, context: Context): Promise<LayerResult> {
  const operation = operationById(run.operation);
  const parameters = checkParameters(operation, run.parameters);
  const { name: subject } = run.packed.layer;
  const ports = layerInputs(operation);
  if (ports.length < Object.keys(operation.inputs).length && !operation.group) {
    throw new Problem(`${operation.title} cannot run on ${subject}.`, 'Use the command line.');
  }
  const given = ports.map(({ name }, n) => [
    ...(n ? [] : [run.packed]),
    ...(run.others?.[name] ?? []),
  ]);
  const named = ports.map((port, n) => valuesFor(operation, port, given[n], run.level));
  const inputs = ports.map(({ name, count }, n) => {
    if (typeof operation.inputs[name] === 'string') return [name, named[n][0].value];
    return [name, count === 'many' ? named[n] : named[n][0]];
  });
  const values = Object.fromEntries(inputs) as InputsOf<Inputs>;
  const { outputs, extras = {}, report } = await operation.run(values, parameters, context);

  const { [ports[0].name]: edited, ...fresh } = outputs;
  const results = [
    ...Object.values(fresh).map((value) => [operation.product ?? operation.title, value] as const),
    ...(run.extras ?? []).map((name) => [operation.extras?.[name].label, extras[name]().value]),
  ];
  return {
    report,
    changes: edited ? changesBetween(run.layer, named[0][0].value as Atlas, edited as Atlas) : [],
    made: results.map(([what, value]) =>
      packResult(value as Volume | Atlas, `${String(what)} of ${subject}`, given.flat()),
    ),
    provenance: provenanceOf(operation, parameters),
  };
}
