import { CANCELLED } from '../../../core/api/contract.ts';
import { AXES } from '../../../core/geometry/affine.ts';
import { Problem } from '../../../core/problem.ts';
import { isCancelled, type Context } from '../../../native/control.ts';
import { stridesOf, type Block } from './resizing.ts';
import type { SliceModel } from './runtime.ts';

/** How far rounding may take a probability beyond 0 or 1. */
const SLACK = 1e-3;

const holdsScores = (planes: Float32Array): boolean =>
  planes.some((value) => value < -SLACK || value > 1 + SLACK);

/** The softmax of two planes, or the sigmoid of one. */
function fromScores(planes: Float32Array, area: number): Float32Array {
  const hasBackground = planes.length > area;
  return planes
    .slice(-area)
    .map((score, at) => 1 / (1 + Math.exp((hasBackground ? planes[at] : 0) - score)));
}

/**
 * The brain's probability, as the mean over the three axes. Each slice goes in between its
 * neighbours, in the first corner of a square of zeros, with the lower axis as its rows. The slices
 * at the ends lack neighbours, and count as 0.
 */
export async function predictSlices(
  model: SliceModel,
  image: Block,
  { control }: Context,
  onProgress: (fraction: number) => void,
): Promise<Block & { givesScores: boolean }> {
  const [{ slices, side }, { dims, data }] = [model, image];
  const [area, strides] = [side * side, stridesOf(dims)];
  const blocks = AXES.flatMap((axis) =>
    Array.from({ length: dims[axis] - slices + 1 }, (_, first) => ({ axis, first })),
  );

  /** Null if it meets scores where it took the model to give probabilities. */
  async function meanOf(givesScores: boolean): Promise<Float32Array | null> {
    const [mean, block] = [new Float32Array(data.length), new Float32Array(slices * area)];
    for (const [done, { axis, first }] of blocks.entries()) {
      if (isCancelled(control)) throw new Problem(CANCELLED);
      const [down, across] = AXES.filter((each) => each !== axis);
      const [rows, columns, step] = [dims[down], dims[across], strides[across]];
      const rowStart = (slice: number, row: number): number =>
        (first + slice) * strides[axis] + row * strides[down];
      block.fill(0);
      for (let slice = 0; slice < slices; slice++) {
        for (let row = 0; row < rows; row++) {
          const [from, to] = [rowStart(slice, row), slice * area + row * side];
          for (let n = 0; n < columns; n++) block[to + n] = data[from + n * step];
        }
      }
      const planes = await model.predict(block);
      if (!givesScores && holdsScores(planes)) return null;
      const brain = givesScores ? fromScores(planes, area) : planes.subarray(-area);
      for (let row = 0; row < rows; row++) {
        const [from, to] = [row * side, rowStart(slices >> 1, row)];
        for (let n = 0; n < columns; n++) mean[to + n * step] += brain[from + n] / 3;
      }
      onProgress((done + 1) / blocks.length);
    }
    return mean;
  }

  const plain = await meanOf(false);
  const mean = plain ?? (await meanOf(true));
  if (mean && !mean.some(Number.isNaN)) return { dims, data: mean, givesScores: !plain };
  throw new Problem('Its output has values that are not numbers.', 'Check its weights.');
}
