import { grow } from './grow.ts';

export const LABEL_TOOLS = [grow];
