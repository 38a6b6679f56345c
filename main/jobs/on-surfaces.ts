import type { Proposal } from '../../core/api/contract.ts';
import { checkParameters } from '../../core/api/fields.ts';
import type { LayerInput } from '../../core/api/operation.ts';
import { corticalMesh, statedSide, statedState, without } from '../../core/mesh/stored.ts';
import type { StoredMesh } from '../../core/mesh/stored.ts';
import type { VertexData } from '../../core/mesh/vertex-data.ts';
import { Problem } from '../../core/problem.ts';
import type { Transform } from '../../core/transform/transform.ts';
import type { Context } from '../../native/control.ts';
import type { Content, FolderFile } from '../files/output-kinds.ts';
import { operationById } from '../operations/index.ts';
import { projectInputs, type Operation } from '../operations/operation.ts';
import { portsOf, type Inputs, type InputsOf, type Named } from '../operations/ports.ts';
import type { PackedLayer } from '../project/packing.ts';
import { unpackPiece, type PackedPiece } from '../project/piece-packing.ts';
import type { PlacedPiece } from '../project/pieces.ts';
import type { PackedTemplate } from '../project/templates.ts';
import { unpackTemplate } from '../segmenting/template.ts';
import { provenanceOf, valuesFor } from './on-layer.ts';
import { packProducts, type Product } from './surface-products.ts';

/** What the project feeds an input with. */
export type Source = PackedLayer | PlacedPiece | Named<Transform> | PackedTemplate;

export interface SurfaceRun {
  operation: string;
  parameters: Record<string, unknown>;
  sources: Record<string, Source[]>;
  extras?: string[];
  level?: number;
}

export interface SurfaceResult extends Pick<Proposal, 'report' | 'provenance'> {
  made: (PackedLayer | PackedPiece)[];
}

/** A shape states its state, even where only its file's name told that. */
function valueOfPiece(packed: PlacedPiece): StoredMesh | VertexData {
  const [{ piece }, value] = [packed, unpackPiece(packed)];
  if ('maps' in value || piece.kind !== 'shape' || !piece.state) return value;
  if (statedState(value) === piece.state) return value;
  const stated = corticalMesh(value, piece.state, statedSide(value));
  if (!value.gifti || !stated.gifti) return stated;
  const own = stated.gifti.points;
  const others = own.reduce((rest, [key]) => without(rest, key), value.gifti.points);
  return { ...value, gifti: { ...value.gifti, points: [...own, ...others] } };
}

function namedValues(operation: Operation, port: LayerInput, run: SurfaceRun): Named<unknown>[] {
  const { title } = operation;
  const sources = run.sources[port.name] ?? [];
  const isFlag = portsOf(operation.inputs).some(([name, p]) => name === port.name && p.isFlag);
  const isNeeded = port.count === 'one' || (port.count === 'many' && !isFlag);
  if ((isNeeded && sources.length === 0) || (port.count !== 'many' && sources.length > 1)) {
    throw new Problem(
      `${title} needs one choice under "${port.label}", and has ${sources.length}.`,
      'Choose one.',
    );
  }
  return sources.map((source) => {
    if ('value' in source) return source;
    if ('images' in source)
      return { name: source.name, path: source.name, value: unpackTemplate(source) };
    if ('layer' in source) return valuesFor(operation, port, [source], run.level)[0];
    const { piece, home } = source;
    const path = piece.name === home.name ? piece.name : `${piece.name} of ${home.name}`;
    if ((piece.kind === 'shape') === (port.kind === 'mesh'))
      return { name: piece.name, path, value: valueOfPiece(source) };
    throw new Problem(
      `${title} cannot take ${path} under "${port.label}".`,
      port.kind === 'mesh' ? 'Choose a shape.' : 'Choose an overlay.',
    );
  });
}

function inputsOf(operation: Operation, run: SurfaceRun): InputsOf<Inputs> {
  const ports = projectInputs(operation);
  const inputs = portsOf(operation.inputs).map(([name, { count, isFlag }]) => {
    const port = ports.find((each) => each.name === name);
    if (!port && (count === 'one' || !isFlag))
      throw new Problem(`${operation.title} cannot run on a project.`, 'Use the command line.');
    const named = port ? namedValues(operation, port, run) : [];
    if (typeof operation.inputs[name] === 'string') return [name, named[0].value];
    return [name, count === 'many' ? named : named[0]];
  });
  return Object.fromEntries(inputs) as InputsOf<Inputs>;
}

/** Runs an operation on what a project holds. Its results become new shapes, overlays and layers. */
export async function runOnSurfaces(run: SurfaceRun, context: Context): Promise<SurfaceResult> {
  const operation = operationById(run.operation);
  const parameters = checkParameters(operation, run.parameters);
  const unknown = run.extras?.find((name) => !Object.hasOwn(operation.extras ?? {}, name));
  if (unknown) throw new Problem(`${operation.title} has no result "${unknown}".`);
  const result = await operation.run(inputsOf(operation, run), parameters, context);
  if (result.failure) throw new Problem(result.failure);

  const products = Object.entries(operation.outputs).flatMap(([name, kind]): Product[] => {
    const value = result.outputs[name];
    if (kind === 'folder') return value as FolderFile[];
    if (kind === 'hemispheres')
      return (value as VertexData[]).map((each) => ({ kind: 'vertexData', value: each }));
    return [(kind === 'any' ? value : { kind, value }) as Content];
  });
  for (const name of run.extras ?? []) {
    const content = result.extras?.[name]?.();
    if (content) products.push({ ...content, label: operation.extras?.[name].label });
  }
  const sources = Object.keys(operation.inputs).flatMap((name) => run.sources[name] ?? []);
  return {
    report: result.report,
    made: packProducts(products, operation, sources, run.level),
    provenance: provenanceOf(operation, parameters),
  };
}
