import type { Operation } from '../operation.ts';

export const STRUCTURING: Operation[] = [];
