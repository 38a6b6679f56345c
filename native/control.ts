/**
 * Memory that a job shares with the thread that started it. A kernel blocks its worker's event
 * loop, so neither a cancellation nor progress can travel as a message.
 */
export type Control = Int32Array;

const CANCELLED = 0;
const MILLIONTHS_DONE = 1;

export function newControl(): Control {
  return new Int32Array(new SharedArrayBuffer(8));
}

export function cancel(control: Control): void {
  Atomics.store(control, CANCELLED, 1);
}

export function isCancelled(control: Control): boolean {
  return Atomics.load(control, CANCELLED) !== 0;
}

/** The part of the whole job that a view of its control stands for. */
const stretches = new WeakMap<Control, [from: number, to: number]>();

function ofWhole(control: Control, fraction: number): number {
  const [from, to] = stretches.get(control) ?? [0, 1];
  return from + fraction * (to - from);
}

export function reportProgress(control: Control, fraction: number): void {
  Atomics.store(control, MILLIONTHS_DONE, ofWhole(control, fraction) * 1e6);
}

export function progressOf(control: Control): number {
  return Atomics.load(control, MILLIONTHS_DONE) / 1e6;
}

/** What long work is given: where to report and learn of a cancellation, and how wide to run. */
export interface Context {
  control: Control;
  threads: number;
}

/** For a part of the work, whose own progress from 0 to 1 fills that stretch. */
export function stretchOf({ control, threads }: Context, from: number, to: number): Context {
  const view = control.subarray();
  stretches.set(view, [ofWhole(control, from), ofWhole(control, to)]);
  return { control: view, threads };
}
