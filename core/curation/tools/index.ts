import { combine } from './combine.ts';
import { copySlice } from './copy-slice.ts';
import { fillHoles } from './fill-holes.ts';
import { flood } from './flood.ts';
import { grow } from './grow.ts';
import { interpolate } from './interpolate.ts';
import { islands } from './islands.ts';
import { paint } from './paint.ts';
import { polygon } from './polygon.ts';
import { scissors } from './scissors.ts';
import { seeds } from './seeds.ts';
import { soften } from './soften.ts';
import { split } from './split.ts';
import { threshold } from './threshold.ts';
import { trace } from './trace.ts';

export const LABEL_TOOLS = [
  ...[paint, polygon, flood, trace, scissors, copySlice],
  ...[interpolate, threshold, seeds, combine],
  ...[soften, grow, islands, fillHoles],
  split,
];
