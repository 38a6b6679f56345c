import { z } from 'zod';
import type { Field, OperationInfo, Report } from '../../core/api/operation.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { Problem } from '../../core/problem.ts';
import type { Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';

interface Values {
  volume: Volume;
  labels: Atlas;
}
export type Value = Values[keyof Values];

/** Inputs or outputs by name, each with its kind. */
type Ports = Record<string, keyof Values>;
type ValuesOf<P extends Ports> = { [Name in keyof P]: Values[P[Name]] };

interface Result<Outputs> {
  outputs: Outputs;
  /** What --json prints. */
  data: unknown;
  report: Report;
}

interface Declaration<In extends Ports, Out extends Ports, Schema extends z.ZodObject> {
  /** The subcommand, with a dot for each space. */
  id: string;
  title: string;
  summary: string;
  paper?: string;
  inputs: In;
  /** An output named like an input is that input, edited. */
  outputs: Out;
  /** The command takes the output as its last argument, not after -o. */
  outputIsArgument?: boolean;
  parameters: Schema;
  run(inputs: ValuesOf<In>, parameters: z.output<Schema>, context: Context): Result<ValuesOf<Out>>;
}

export type Operation = Declaration<Ports, Ports, z.ZodObject>;

/** Types `run` from the declared inputs, outputs and parameters. */
export function operation<In extends Ports, Out extends Ports, Schema extends z.ZodObject>(
  declaration: Declaration<In, Out, Schema>,
): Operation {
  return declaration;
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
  const arrayType = json.prefixItems ? 'point' : 'ids';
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
