import { capacityOf, copyToHold, type LabelArray } from '../labels/atlas.ts';
import { diffLabels, forEachRun } from '../labels/patch.ts';
import { runsOf } from '../labels/runs.ts';

/** Votes are counted in bytes. */
export const MOST_VOTERS = 255;

export interface Election {
  ids: LabelArray;
  /** For each voxel, how many volumes do not hold its most frequent value. */
  dissent: Uint8Array;
  contested: number;
  /** Voxels left empty because their most frequent label did not pass the threshold. */
  undecided: number;
  /** Voxels where the lowest of several equally frequent values was taken. */
  tied: number;
}

/**
 * Each voxel's most frequent value, where its share of the volumes exceeds the threshold. Empty
 * voxels vote too. A tie goes to the lowest value, so the order of the volumes decides nothing.
 */
export function vote(volumes: readonly LabelArray[], threshold: number): Election {
  const ids = copyToHold(volumes[0], Math.max(...volumes.map(capacityOf)));
  const dissent = new Uint8Array(ids.length);
  for (const other of volumes.slice(1)) {
    forEachRun(diffLabels(volumes[0], other), (start, length) =>
      dissent.fill(1, start, start + length),
    );
  }
  const result = { ids, dissent, contested: 0, undecided: 0, tied: 0 };
  const ballots = new Uint32Array(volumes.length);
  const { starts, lengths } = runsOf(dissent, dissent.length);
  for (let run = 0; run < starts.length; run++) {
    result.contested += lengths[run];
    for (let at = starts[run]; at < starts[run] + lengths[run]; at++) {
      for (let n = 0; n < ballots.length; n++) {
        const ballot = volumes[n][at];
        let place = n;
        for (; place > 0 && ballots[place - 1] > ballot; place--)
          ballots[place] = ballots[place - 1];
        ballots[place] = ballot;
      }
      let [winner, most, isTied] = [0, 0, false];
      for (let n = 0, streak = 0; n < ballots.length; n++) {
        streak = n > 0 && ballots[n] === ballots[n - 1] ? streak + 1 : 1;
        if (streak < most) continue;
        isTied = streak === most;
        if (!isTied) winner = ballots[n];
        most = streak;
      }
      const passes = most / ballots.length > threshold;
      ids[at] = passes ? winner : 0;
      dissent[at] = ballots.length - most;
      if (passes) result.tied += +isTied;
      else result.undecided += +(winner !== 0 || isTied);
    }
  }
  return result;
}

/** One frame for each set of ids: how many of the volumes hold one of them in each voxel. */
export function countVotes(
  volumes: readonly LabelArray[],
  families: readonly ReadonlySet<number>[],
): Uint8Array {
  const size = volumes[0].length;
  const votes = new Uint8Array(size * families.length);
  const framesOf = new Map<number, number[]>();
  families.forEach((family, frame) => {
    for (const id of family) framesOf.set(id, [...(framesOf.get(id) ?? []), frame]);
  });
  for (const volume of volumes) {
    const { starts, lengths, ids } = runsOf(volume, size);
    ids.forEach((id, n) => {
      for (const frame of framesOf.get(id) ?? []) {
        const first = frame * size + starts[n];
        for (let at = first; at < first + lengths[n]; at++) votes[at]++;
      }
    });
  }
  return votes;
}
