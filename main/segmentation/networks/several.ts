import { countVotes, MOST_VOTERS } from '../../../core/comparing/voting.ts';
import { voxelCount } from '../../../core/geometry/grid.ts';
import { Problem } from '../../../core/problem.ts';
import type { Volume } from '../../../core/volume.ts';
import { reportProgress, type Context } from '../../../native/control.ts';
import type { Network } from '../../files/networks.ts';
import { runNetwork, type NetworkOptions, type Prediction } from './run.ts';
import { usingModel } from './runtime.ts';

export interface Candidate extends Omit<Prediction, 'probability'> {
  network: Network;
  /** Why it has no vote. */
  flaw?: string;
}

export interface Consensus {
  mask: Uint8Array;
  /** The mean of the models that vote. */
  probability: Float32Array;
  candidates: Candidate[];
}

function flawOf(mask: Uint8Array): string | undefined {
  if (!mask.includes(1)) return 'It finds no brain in the scan.';
  return mask.includes(0) ? undefined : 'It takes the whole scan for brain.';
}

/** Each model's mask, and their vote (Balan et al., 2024, "run-N-select-high-probability-values"). */
export async function runNetworks(
  scan: Volume,
  networks: readonly Network[],
  { threshold, ...options }: NetworkOptions & { threshold: number },
  context: Context,
): Promise<Consensus> {
  if (networks.length > MOST_VOTERS)
    throw new Problem(`At most ${MOST_VOTERS} models vote, not ${networks.length}.`, 'Use fewer.');
  // A model takes minutes, which a later one of the wrong shape should not waste.
  for (const network of networks.slice(1)) {
    await usingModel(network, context, ({ slices, side, predict }) =>
      predict(new Float32Array(slices * side * side)),
    );
  }
  const [sum, candidates] = [new Float32Array(voxelCount(scan.grid)), [] as Candidate[]];
  for (const [n, network] of networks.entries()) {
    const { probability, ...made } = await runNetwork(scan, network, context, {
      ...options,
      onProgress: (done) => reportProgress(context.control, (n + done) / networks.length),
    });
    const flaw = flawOf(made.mask);
    candidates.push({ ...made, network, flaw });
    if (!flaw) for (let at = 0; at < sum.length; at++) sum[at] += probability[at];
  }
  const voters = candidates.filter(({ flaw }) => !flaw).map(({ mask }) => mask);
  if (voters.length === 0) {
    throw new Problem(
      candidates.map(({ network, flaw }) => `${network.path}: ${flaw}`).join(' '),
      'Check that the scan is a T1 of the head, and the export against docs/networks.md.',
    );
  }
  const mask = countVotes(voters, [new Set([1])]).map(
    (votes) => +(votes / voters.length > threshold),
  );
  if (!mask.includes(1)) {
    throw new Problem(
      `No voxel is brain for more than ${threshold} of the ${voters.length} models.`,
      'Lower the threshold of the vote, or run the models one by one.',
    );
  }
  for (let at = 0; at < sum.length; at++) sum[at] /= voters.length;
  return { mask, probability: sum, candidates };
}
