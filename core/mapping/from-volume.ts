import type { LabelArray } from '../labels/atlas.ts';
import type { Scale, VoxelArray } from '../volume.ts';
import type { VoxelShares } from './shares.ts';

/**
 * The label that takes up most of each vertex's part of the ribbon, and of equals the lowest.
 * Unlabelled voxels do not vote, since an atlas's cortex never has quite the surfaces' thickness.
 * But a vertex gets no label if less than `coverage` of its part has any.
 */
export function modeAtVertices(
  { starts, items, shares }: VoxelShares,
  ids: LabelArray,
  coverage: number,
): Uint32Array {
  const votes = new Map<number, number>();
  return new Uint32Array(starts.length - 1).map((_, v) => {
    votes.clear();
    for (let n = starts[v]; n < starts[v + 1]; n++) {
      const id = ids[items[n]];
      if (id > 0) votes.set(id, (votes.get(id) ?? 0) + shares[n]);
    }
    let [best, most, labelled] = [0, 0, 0];
    for (const [id, share] of votes) {
      labelled += share;
      const isTie = Math.abs(share - most) < 1e-6;
      if (isTie && best > 0 ? id < best : share > most) [best, most] = [id, share];
    }
    return labelled >= coverage - 1e-4 ? best : 0;
  });
}

/** The mean over each vertex's part of the ribbon. Missing voxels are left out, and it is NaN if all are. */
export function meanAtVertices(
  { starts, items, shares }: VoxelShares,
  voxels: VoxelArray,
  { slope, intercept }: Scale,
  skipsZeros = false,
): Float32Array {
  const means = new Float32Array(starts.length - 1);
  for (let v = 0; v < means.length; v++) {
    let sum = 0,
      weight = 0;
    for (let n = starts[v]; n < starts[v + 1]; n++) {
      const value = voxels[items[n]] * slope + intercept;
      if (!Number.isFinite(value) || (skipsZeros && value === 0)) continue;
      sum += value * shares[n];
      weight += shares[n];
    }
    means[v] = sum / weight;
  }
  return means;
}
