import { createRequire } from 'node:module';
import { CANCELLED } from '../core/api/contract.ts';
import { Problem } from '../core/problem.ts';
import { isCancelled, type Context } from './control.ts';

export type Argument = number | ArrayBufferView;
type Addon = Record<string, (...given: Argument[]) => void>;

let loaded: Addon | undefined;

/** Calls a kernel of native/src/addon.cpp, which checks the type and length of every argument. */
export function callKernel(
  name: string,
  { threads, control }: Context,
  ...given: Argument[]
): void {
  loaded ??= createRequire(import.meta.url)('#addon') as Addon;
  loaded[name](threads, control, ...given);
  if (isCancelled(control)) throw new Problem(CANCELLED);
}

export const ints = (values: readonly number[]): Int32Array => new Int32Array(values);
export const doubles = (values: readonly number[]): Float64Array => new Float64Array(values);
