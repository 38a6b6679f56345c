import { z } from 'zod';
import { Problem } from '../problem.ts';
import type { Field } from './operation.ts';

type FieldNotes = Pick<Field, 'label' | 'summary'> &
  Partial<Pick<Field, 'type' | 'unit' | 'whenEmpty' | 'initial' | 'advanced' | 'onlyWith' | 'of'>>;
const notes = new WeakMap<z.ZodType, FieldNotes>();

/** Gives a parameter's schema the words that forms, help and the manual show. */
export function field<Schema extends z.ZodType>(schema: Schema, given: FieldNotes): Schema {
  // Several parameters may start from one schema, and each has words of its own.
  const own = schema.clone();
  notes.set(own, given);
  return own;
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

export function describeFields(parameters: z.ZodObject): Field[] {
  return Object.entries<z.ZodType>(parameters.shape).map((entry) => describeField(...entry));
}

/** Fills in defaults, or names the parameter that is wrong. */
export function checkParameters<Schema extends z.ZodObject>(
  { parameters }: { parameters: Schema },
  given: unknown,
): z.output<Schema> {
  const { data, error } = parameters.safeParse(given);
  if (!error) return data;
  const [issue] = error.issues;
  const wrong = describeFields(parameters).find(({ name }) => name === issue.path[0]);
  const rule =
    issue.code === 'too_big'
      ? `can be at most ${issue.maximum}`
      : issue.code === 'too_small'
        ? `must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`
        : `is not usable (${issue.message})`;
  throw new Problem(`${wrong?.label ?? 'A parameter'} ${rule}.`, wrong?.summary);
}
