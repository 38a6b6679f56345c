import { grow } from './grow.ts';
import { split } from './split.ts';

export const LABEL_TOOLS = [grow, split];
