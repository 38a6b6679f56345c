import { z } from 'zod';
import type { Field, OperationInfo, Report } from '../../core/api/operation.ts';
import { Problem } from '../../core/problem.ts';
import type { Context } from '../../native/control.ts';
import type { Inputs, InputsOf, Outputs, OutputsOf } from './ports.ts';

export interface Result<Values> {
  outputs: Values;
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
  inputs: In;
  /** One at most. An output named like an input is that input, edited. */
  outputs: Out;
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

/** One layer is all that it needs, and it makes nothing but changes to that layer. */
export function runsOnLayer({ inputs, outputs }: Operation): boolean {
  const [kind, ...others] = Object.values(inputs);
  const isLayer = kind === 'volume' || kind === 'labels';
  return isLayer && others.length === 0 && Object.keys(outputs).every((name) => name in inputs);
}

type FieldNotes = Pick<Field, 'label' | 'summary'> &
  Partial<Pick<Field, 'unit' | 'whenEmpty' | 'initial' | 'advanced'>>;
const notes = z.registry<FieldNotes>();

/** Gives a parameter's schema the words that forms, help and the manual show. */
export function field<Schema extends z.ZodType>(schema: Schema, given: FieldNotes): Schema {
  notes.add(schema, given);
  return schema;
}

function describeField(name: string, schema: z.ZodType): Field {
  const json = z.toJSONSchema(schema, { io: 'input' });
  const holdsText = (json.items as { type?: string } | undefined)?.type === 'string';
  const arrayType = json.prefixItems ? 'point' : holdsText ? 'texts' : 'ids';
  const plainType =
    json.type === 'string' ? 'text' : json.type === 'boolean' ? 'boolean' : 'number';
  return {
    name,
    label: name,
    summary: '',
    unit: '',
    whenEmpty: '',
    advanced: false,
    type: json.enum ? 'choice' : json.type === 'array' ? arrayType : plainType,
    choices: json.enum?.map(String) ?? [],
    required: !schema.safeParse(undefined).success,
    fallback: json.default as Field['fallback'],
    ...notes.get(schema),
  };
}

export function describe(operation: Operation): OperationInfo {
  const { id, title, summary, paper = '', parameters, inputs, outputs } = operation;
  const edits = Object.keys(outputs).some((name) => name in inputs);
  const shape = Object.entries<z.ZodType>(parameters.shape);
  return {
    id,
    title,
    summary,
    paper,
    edits,
    onLayer: runsOnLayer(operation),
    fields: shape.map((entry) => describeField(...entry)),
  };
}

/** Fills in defaults, or names the parameter that is wrong. */
export function checkParameters(operation: Operation, given: unknown): Record<string, unknown> {
  const { data, error } = operation.parameters.safeParse(given);
  if (!error) return data;
  const [issue] = error.issues;
  const wrong = describe(operation).fields.find(({ name }) => name === issue.path[0]);
  const rule =
    issue.code === 'too_big'
      ? `can be at most ${issue.maximum}`
      : issue.code === 'too_small'
        ? `must be at least ${issue.minimum}`
        : `is not usable (${issue.message})`;
  throw new Problem(`${wrong?.label ?? 'A parameter'} ${rule}.`, wrong?.summary);
}
