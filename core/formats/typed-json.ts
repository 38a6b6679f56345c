import { z } from 'zod';
import { messageOf, Problem } from '../problem.ts';
import { listed, nearestWord } from '../wording.ts';

// JSON that a person has typed, with messages that say where it is wrong and what belongs there.

const MOST_ISSUES = 4;
const MOST_DEPTH = 100;
const KINDS: Record<string, string> = {
  string: 'text in quotes',
  number: 'a number, without quotes and with a point as its decimal mark',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  tuple: 'a list in [ ]',
  object: 'fields in { }',
};

function wording(issue: z.core.$ZodRawIssue): string | undefined {
  const found = issue.input === undefined ? 'missing' : JSON.stringify(issue.input).slice(0, 40);
  if (issue.code === 'unrecognized_keys') {
    const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
    const meant = nearestWord(issue.keys[0], known);
    const remedy = meant ? `Write "${meant}".` : `Use ${listed(known, 30)}.`;
    return `There is no field "${issue.keys[0]}". ${remedy}`;
  }
  if (issue.code === 'invalid_type')
    return `It is ${found}. Give ${KINDS[issue.expected] ?? issue.expected}.`;
  if (issue.code === 'invalid_value')
    return `It is ${found}. Give one of ${issue.values.map((v) => JSON.stringify(v)).join(', ')}.`;
  if (issue.code !== 'too_big' && issue.code !== 'too_small')
    return issue.code === 'invalid_union' ? `It cannot be ${found}.` : undefined;
  const bound = issue.code === 'too_big' ? `most ${issue.maximum}` : `least ${issue.minimum}`;
  const unit = { array: ' in the list', string: ' letter' }[String(issue.origin)] ?? '';
  return `It is ${found}. Give at ${bound}${unit}.`;
}

/** One of several forms, picked by a look at the value. A union would complain of them all. */
export function oneOf<Form extends z.ZodType>(
  pick: (value: unknown) => Form,
): z.ZodType<z.output<Form>, z.input<Form>> {
  return z.custom<z.input<Form>>().transform((value, context) => {
    const { data, error } = pick(value).safeParse(value, { error: wording });
    for (const { path, message } of error?.issues ?? [])
      context.issues.push({ code: 'custom', input: value, path, message });
    return data as z.output<Form>;
  });
}

/** "trajectories[0].target". */
const placeOf = (path: readonly PropertyKey[]): string =>
  path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .slice(1);

const lineAt = (text: string, index: number): number => text.slice(0, index).split('\n').length;

/** A parser would keep the last of two keys and say nothing, and endless nesting fills the stack. */
function checkStructure(text: string): void {
  const open: Set<string>[] = [];
  let depth = 0;
  for (const match of text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}[\]]/g)) {
    const [token, key, colon] = match;
    depth += +'{['.includes(token) - +'}]'.includes(token);
    if (depth > MOST_DEPTH)
      throw new Problem(
        `Line ${lineAt(text, match.index)} nests more than ${MOST_DEPTH} brackets.`,
        'Check that it is the file you meant.',
      );
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (colon && open.at(-1)?.has(key))
      throw new Problem(`Line ${lineAt(text, match.index)} gives ${key} again.`, 'Keep one.');
    else if (colon) open.at(-1)?.add(key);
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const why = messageOf(error).replace(/\s+/g, ' ');
    const at = /position (\d+)/.exec(why);
    throw new Problem(
      `It is not JSON${at ? `, from line ${lineAt(text, +at[1])} on` : ''} (${why.replace(/ in JSON at .*| is not valid JSON$/, '')}).`,
      'Use straight double quotes and / in paths, and no comments or comma after a last item.',
    );
  }
}

export function readTypedJson<Schema extends z.ZodType>(
  text: string,
  schema: Schema,
): z.output<Schema> {
  const json = parsed(text);
  checkStructure(text);
  const { data, error } = schema.safeParse(json, { error: wording });
  if (!error) return data;
  // A misspelt field is also a missing one, and the spelling is the cause.
  const isSpelling = ({ message }: z.core.$ZodIssue): number => +message.startsWith('There is no');
  const texts = error.issues
    .toSorted((a, b) => isSpelling(b) - isSpelling(a))
    .map(({ path, message }) => (path.length > 0 ? `${placeOf(path)}: ${message}` : message));
  const more = texts.length > MOST_ISSUES ? `And ${texts.length - MOST_ISSUES} more.` : '';
  throw new Problem(texts.slice(0, MOST_ISSUES).join(' '), more);
}
