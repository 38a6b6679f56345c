import type { Operation } from '../operation.ts';

export const BUILDING: Operation[] = [];
