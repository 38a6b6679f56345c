import { surfaceBuild } from './build.ts';
import { surfaceInflate } from './inflate.ts';
import { surfaceMeasure } from './measure.ts';

export const CORTEX = [surfaceBuild, surfaceInflate, surfaceMeasure];
