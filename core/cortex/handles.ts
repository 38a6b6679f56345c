import { squaredDistances } from '../geometry/distance.ts';
import type { Grid } from '../geometry/grid.ts';
import { fillPiece, listPieces, offsetsOf } from '../labels/pieces.ts';
import { where } from '../mask.ts';
import { blockSteps, offsetsIn, rimOf, STEP_MM } from './lattice.ts';
import { RankedQueue } from './queue.ts';
import { isSimple } from './simple-voxels.ts';

/** Quarters of a voxel. A hole wider than twice as many is never plugged. */
const RANKS = 48;
/** Segmentations lose thin white matter more often than they invent it. */
const FILLING_BIAS = 3;
/** A loop around a sulcus spans two cortices. A smaller one is a hole in a blade of white matter. */
const SMALL_PLUG_VOXELS = 12 / STEP_MM ** 2;
const [CLOSED, OPEN, WAITING] = [0, 1, 2];

interface Front {
  steps: Int32Array;
  inside: Uint8Array;
  /** OPEN where a voxel would like to change sides. */
  states: Uint8Array;
  ranks: Uint8Array;
  queue: RankedQueue;
}

/** Changes the side of every open voxel that it can reach without a change of topology. */
function advance(front: Front, from: number[], changed?: number[]): void {
  const { steps, inside, states, ranks, queue } = front;
  const offer = (at: number): void => {
    if (states[at] !== OPEN) return;
    states[at] = WAITING;
    queue.push(at, ranks[at]);
  };
  from.forEach(offer);
  for (let at = queue.pop(); at >= 0; at = queue.pop()) {
    let block = 0;
    for (let n = 0; n < 27; n++) block |= inside[at + steps[n]] << n;
    states[at] = OPEN;
    if (!isSimple(block)) continue;
    inside[at] ^= 1;
    states[at] = CLOSED;
    changed?.push(at);
    for (let n = 0; n < 27; n++) offer(at + steps[n]);
  }
}

/** Far from the border comes first, so a front closes on itself where a handle or a hole is narrowest. */
function ranksOf(grid: Grid, mask: Uint8Array): Uint8Array {
  const ranks = new Uint8Array(mask.length);
  for (const value of [0, 1] as const) {
    const squares = squaredDistances(grid, mask, value, (RANKS * STEP_MM) / 4);
    for (let at = 0; at < mask.length; at++)
      if (mask[at] !== value)
        ranks[at] = Math.max(0, RANKS - (4 * Math.sqrt(squares[at])) / STEP_MM);
  }
  return ranks;
}

/** A cut is one voxel wide, and two layers of cortex must fit in it. */
function widenCuts(grid: Grid, inside: Uint8Array, mask: Uint8Array): void {
  const [wanted, steps] = [inside.slice(), blockSteps(grid)];
  for (let at = 0; at < mask.length; at++) {
    if (mask[at] > inside[at])
      for (const one of steps) for (const two of steps) wanted[at + one + two] = 0;
  }
  approach(grid, inside, wanted);
}

/**
 * The mask as one ball-like piece. A front from within finds a cut for each handle, and one from
 * without a plug for each hole. A plug that spares a cut is kept, unless it is much the larger.
 */
export function withoutHandles(grid: Grid, given: Uint8Array): Uint8Array {
  const mask = fillPiece(new Uint8Array(given.length), listPieces(grid, given, null)[0], 1);
  const shared = {
    steps: blockSteps(grid),
    ranks: ranksOf(grid, mask),
    queue: new RankedQueue(RANKS),
  };

  const [{ ranks }, rim] = [shared, rimOf(grid)];
  const hull = where(mask.length, (at) => mask[at] === 1 || (ranks[at] > 0 && !rim[at]));
  const states = where(mask.length, (at) => hull[at] > mask[at]);
  advance(
    { ...shared, inside: hull, states },
    offsetsIn(where(mask.length, (at) => states[at] === OPEN && ranks[at] <= 4)),
  );
  const plugs = listPieces(grid, states, null).map(offsetsOf).reverse();

  const ball = { ...shared, inside: new Uint8Array(mask.length), states: mask.slice() };
  let seed = mask.indexOf(1);
  for (let at = 0; at < mask.length; at++) if (mask[at] && ranks[at] < ranks[seed]) seed = at;
  [ball.inside[seed], ball.states[seed]] = [1, CLOSED];
  advance(
    ball,
    Array.from(ball.steps, (step) => seed + step),
  );

  for (const plug of plugs) {
    const added: number[] = [];
    for (const at of plug) ball.states[at] = OPEN;
    advance(ball, plug, added);
    const spared = added.filter((at) => mask[at]).length;
    const worth = spared > 0 ? Math.max(SMALL_PLUG_VOXELS, FILLING_BIAS * spared) : 0;
    if (added.length - spared > worth)
      for (const at of added) [ball.inside[at], ball.states[at]] = [0, OPEN];
    for (const at of plug) ball.states[at] = CLOSED;
  }
  widenCuts(grid, ball.inside, mask);
  return ball.inside;
}

/** Brings a mask, in place, as near to another as its topology allows. Both have an empty rim. */
export function approach(grid: Grid, inside: Uint8Array, wanted: Uint8Array): void {
  const states = where(inside.length, (at) => inside[at] !== wanted[at]);
  const ranks = new Uint8Array(inside.length);
  advance(
    { steps: blockSteps(grid), inside, states, ranks, queue: new RankedQueue(1) },
    offsetsIn(states),
  );
}
