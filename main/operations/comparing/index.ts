import type { Operation } from '../operation.ts';

export const COMPARING: Operation[] = [];
