import { perAxis } from '../../../core/geometry/affine.ts';
import type { Grid } from '../../../core/geometry/grid.ts';
import { canonicalGrid, nearestOnto } from '../../../core/geometry/own-frame.ts';
import { where } from '../../../core/mask.ts';
import { Problem } from '../../../core/problem.ts';
import { frameOf, type Volume } from '../../../core/volume.ts';
import { reportProgress, type Context } from '../../../native/control.ts';
import type { Network } from '../../files/networks.ts';
import { resized, type Block } from './resizing.ts';
import { usingModel, type SliceModel } from './runtime.ts';
import { predictSlices } from './slicing.ts';
import { tidied } from './tidying.ts';

export interface NetworkOptions {
  /** Shows the network the voxels in the order nearest to RAS, and not as they are stored. */
  reorient?: boolean;
  /** NHP-BrainExtraction's `ed_iter`. */
  erosions?: number;
  /** Without it, progress goes to the context. */
  onProgress?: (fraction: number) => void;
}

/** On the scan's grid. */
export interface Prediction {
  /** 1 in the brain. It is empty, or full, where the network found no brain. */
  mask: Uint8Array;
  probability: Float32Array;
  /** The model ends before its softmax or sigmoid, which was applied here. */
  givesScores: boolean;
}

/** The first frame, from 0 at its least to 1 at its greatest value. What is missing becomes 0. */
function normalised(scan: Volume): Float32Array {
  const [stored, sign] = [frameOf(scan, 0), Math.sign(scan.scale.slope)];
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < stored.length; at++) {
    const value = sign * stored[at];
    if (value < least && value > -Infinity) least = value;
    if (value > most && value < Infinity) most = value;
  }
  if (!(most > least))
    throw new Problem('The scan has one value throughout.', 'Choose a T1 of the head.');
  const data = new Float32Array(stored.length);
  for (let at = 0; at < stored.length; at++)
    if (Number.isFinite(stored[at])) data[at] = (sign * stored[at] - least) / (most - least);
  return data;
}

/** One factor serves all axes, whatever the voxels measure. It fits the longest to the model. */
function rescaled(image: Block, { side, slices }: SliceModel): Block {
  const factor = side / Math.max(...image.dims);
  const dims = perAxis((axis) => Math.floor(image.dims[axis] * factor));
  if (Math.min(...dims) >= slices) return resized(image, dims, 1 / factor);
  throw new Problem(
    `It takes ${slices} slices at once, and a scan of ${image.dims.join('×')} voxels is too thin for that.`,
    'Choose a scan of the whole head.',
  );
}

function onto(to: Grid, from: Grid, data: Float32Array): Float32Array {
  return to === from ? data : nearestOnto(to, from, data);
}

/** A brain mask as NHP-BrainExtraction makes it (Wang et al., 2021), by any network of its form. */
export async function runNetwork(
  scan: Volume,
  network: Network,
  context: Context,
  options: NetworkOptions = {},
): Promise<Prediction> {
  const { reorient = false, erosions = 0 } = options;
  const { onProgress = (done: number) => reportProgress(context.control, done) } = options;
  const grid = reorient ? canonicalGrid(scan.grid) : scan.grid;
  const image = { dims: grid.dims, data: onto(grid, scan.grid, normalised(scan)) };
  const { givesScores, ...mean } = await usingModel(network, context, (model) =>
    predictSlices(model, rescaled(image, model), context, onProgress),
  );
  const probability = onto(scan.grid, grid, resized(mean, grid.dims).data);
  const found = where(probability.length, (at) => probability[at] > 0.5);
  return { mask: tidied(scan.grid, found, erosions), probability, givesScores };
}
