import type { z } from 'zod';
import { describeFields } from '../../core/api/fields.ts';
import type { Extra, Group, LayerInput } from '../../core/api/operation.ts';
import type { OperationInfo, Report } from '../../core/api/operation.ts';
import type { Context } from '../../native/control.ts';
import type { Content } from '../files/output-kinds.ts';
import { portsOf, type Inputs, type InputsOf, type Outputs, type OutputsOf } from './ports.ts';

export interface Result<Values> {
  outputs: Values;
  /** Each is made only if it was asked for. */
  extras?: Record<string, () => Content>;
  /** What --json prints. */
  data: unknown;
  report: Report;
  /** Why the result must not be used. It is still written and printed, and then the command fails. */
  failure?: string;
}

interface Declaration<In extends Inputs, Out extends Outputs, Schema extends z.ZodObject> {
  /** The subcommand, with a dot for each space. */
  id: string;
  title: string;
  summary: string;
  paper?: string;
  /** Where Curate offers it. Its first input is then the layer being edited. */
  group?: Group;
  /** The Scan menu offers it. Layers, alignments and templates feed it, and it adds layers. */
  onScan?: boolean;
  /** What the app calls a layer that it makes, before "of" and the first input. Else its title. */
  product?: string;
  inputs: In;
  /** One at most. An output named like an input is that input, edited. */
  outputs: Out;
  /** Further results: the command writes `name` if given --name FILE, and the app adds a layer. */
  extras?: Record<string, Omit<Extra, 'name'>>;
  /** Of a folder, so that an input among them is refused before the long work. */
  certainFiles?: string[];
  /** The command takes the output as its last argument, not after -o. */
  outputIsArgument?: boolean;
  /** It may take an input of kind `any` as labels, so the command offers --table and --level. */
  namesLabels?: boolean;
  parameters: Schema;
  run(
    inputs: InputsOf<In>,
    parameters: z.output<Schema>,
    context: Context,
  ): Result<OutputsOf<Out>> | Promise<Result<OutputsOf<Out>>>;
}

export type Operation = Declaration<Inputs, Outputs, z.ZodObject>;

/** Types `run` from the declared inputs, outputs and parameters. */
export function operation<In extends Inputs, Out extends Outputs, Schema extends z.ZodObject>(
  declaration: Declaration<In, Out, Schema>,
): Operation {
  return declaration;
}

const LAYER_KINDS = ['labels', 'volume', 'voxels', 'space'] as const;
const OTHER_KINDS = ['mesh', 'vertexData', 'transform', 'template'] as const;

/** The inputs that a project's layers, shapes, overlays, alignments and templates can feed. */
export function projectInputs({ inputs }: Operation): LayerInput[] {
  return portsOf(inputs).flatMap(([name, { kind, count, summary }]) => {
    const words = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    const label = ['mri', 'ct'].includes(name)
      ? name.toUpperCase()
      : words[0].toUpperCase() + words.slice(1);
    const fed = [...LAYER_KINDS, ...OTHER_KINDS].find((each) => each === kind);
    return fed ? { name, label, summary, kind: fed, count } : [];
  });
}

/** The inputs that layers can feed. */
export function layerInputs(operation: Operation): LayerInput[] {
  return projectInputs(operation).filter(({ kind }) => LAYER_KINDS.some((each) => each === kind));
}

export function describe(operation: Operation): OperationInfo {
  const { id, title, summary, paper = '', group, inputs, outputs, extras = {} } = operation;
  return {
    id,
    title,
    summary,
    paper,
    group,
    edits: Object.keys(outputs).some((name) => name in inputs),
    makesLayer: Object.keys(outputs).some((name) => !(name in inputs)),
    onLayer: group !== undefined,
    onScan: operation.onScan,
    inputs: group ? layerInputs(operation) : projectInputs(operation),
    extras: Object.entries(extras).map(([name, extra]) => ({ name, ...extra })),
    fields: describeFields(operation.parameters),
  };
}
