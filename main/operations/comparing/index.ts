import type { Operation } from '../operation.ts';
import { labelsAsymmetry } from './asymmetry.ts';
import { labelsCompare } from './compare.ts';
import { labelsFuse } from './fuse.ts';
import { labelsJoinSides } from './join-sides.ts';
import { labelsSplitSides } from './split-sides.ts';

export const COMPARING: Operation[] = [
  labelsCompare,
  labelsAsymmetry,
  labelsSplitSides,
  labelsJoinSides,
  labelsFuse,
];
