export interface Figure {
  what: string;
  value: number;
  unit: string;
  /** The bound that the value must keep to, if there is one. */
  atMost?: number;
  atLeast?: number;
}

export function percentile(values: number[], share: number) {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

export const median = (values: number[]) => percentile(values, 0.5);

export async function repeat<T>(count: number, work: (n: number) => T | Promise<T>) {
  const results: T[] = [];
  for (let n = 0; n < count; n++) results.push(await work(n));
  return results;
}

export async function timeMs(work: () => unknown) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
