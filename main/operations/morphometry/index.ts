import type { Operation } from '../operation.ts';
import { labelsFitCortex } from './fit-cortex.ts';
import { modulate } from './modulate.ts';
import { regions } from './regions.ts';
import { thickness } from './thickness.ts';

export const MORPHOMETRY: Operation[] = [thickness, labelsFitCortex, regions, modulate];
