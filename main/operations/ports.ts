import { about } from '../../core/problem.ts';
import type { InputKind, InputValues } from '../files/input-kinds.ts';
import type { OutputKind, OutputValues } from '../files/output-kinds.ts';

/** An input with its file's name, such as "T2.nii.gz", and its path as typed, for messages. */
export interface Named<Value> {
  name: string;
  path: string;
  value: Value;
}

type Count = 'one' | 'optional' | 'many';

export interface Port<Kind extends InputKind = InputKind, Many extends Count = Count> {
  kind: Kind;
  count: Many;
  /** The input `movingMask` is then given as --moving-mask. Otherwise it is an argument. */
  isFlag: boolean;
  summary: string;
}

type Declare<Many extends Count> = <Kind extends InputKind>(
  kind: Kind,
  summary: string,
) => Port<Kind, Many>;

function port<Many extends Count>(count: Many, isFlag: boolean): Declare<Many> {
  return (kind, summary) => ({ kind, count, isFlag, summary });
}

export const argument = port('one', false);
/** One or more. Only the last argument can be a list. */
export const argumentList = port('many', false);
export const requiredFlag = port('one', true);
export const optionalFlag = port('optional', true);
export const repeatedFlag = port('many', true);

/** A bare kind is an argument whose value comes without its name. */
export type Inputs = Record<string, InputKind | Port>;
export type Outputs = Record<string, OutputKind>;

type Counted<Value> = { one: Value; optional: Value | undefined; many: Value[] };
type Given<Input> = Input extends Port
  ? Counted<Named<InputValues[Input['kind']]>>[Input['count']]
  : InputValues[Input & InputKind];

export type InputsOf<In extends Inputs> = { [Name in keyof In]: Given<In[Name]> };
export type OutputsOf<Out extends Outputs> = { [Name in keyof Out]: OutputValues[Out[Name]] };

export function portsOf(inputs: Inputs): [name: string, port: Port][] {
  return Object.entries(inputs).map(([name, input]) => [
    name,
    typeof input === 'string' ? argument(input, '') : input,
  ]);
}

/** Puts an input's path in front of a failure of the work on it. */
export function onInput<Value>({ path }: Named<unknown>, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw about(path, error);
  }
}
