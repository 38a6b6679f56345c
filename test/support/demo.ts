import { demoHead, type DemoHead } from '../../core/demo/head.ts';

let head: DemoHead | undefined;

/** A copy of the demo head, which is painted once for all test files of a process. */
export const demoCopy = () => structuredClone((head ??= demoHead()));
