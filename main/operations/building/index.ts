import type { Operation } from '../operation.ts';
import { labelsFill, labelsMask, labelsRefine, labelsRegrow } from './in-mask.ts';
import { labelsAbsorb } from './labels-absorb.ts';
import { labelsAlign } from './labels-align.ts';
import { labelsBuild } from './labels-build.ts';
import { labelsPrune } from './labels-prune.ts';
import { labelsRadial } from './labels-radial.ts';
import { labelsStack } from './labels-stack.ts';

export const BUILDING: Operation[] = [
  labelsStack,
  labelsBuild,
  labelsRefine,
  labelsAlign,
  labelsMask,
  labelsFill,
  labelsRegrow,
  labelsRadial,
  labelsPrune,
  labelsAbsorb,
];
