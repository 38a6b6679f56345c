import { AXES } from '../../core/geometry/affine.ts';
import type { Atlas, LabelArray } from '../../core/labels/atlas.ts';
import { volumeChanges, type VolumeChange } from '../../core/labels/volumes.ts';
import { boxOfMask, maskOf, maskVolume } from '../../core/mask.ts';
import type { Registration } from '../../core/transform/registration.ts';
import { toMoving } from '../../core/transform/transform.ts';
import type { Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { resampleVolume } from '../registration/resample.ts';

/** With less of it in view, a region's volume in the scan says nothing about the animal. */
export const WHOLE = 0.97;
/** Below this, the scan's blank voxels are a cut and not the rim that stripping took. */
const LEAST_COVERAGE = 0.8;

export interface Change extends VolumeChange {
  /** The share of the template's region that the scan shows. */
  inView: number;
}

/** Keeps of an atlas in template space what the scan shows. */
export type Viewer = (atlas: Atlas) => Atlas;

/** `brain` is the template's mask on the scan's grid. */
export function viewOf(
  scan: Volume,
  brain: LabelArray,
  { transform, assessment }: Registration,
  context: Context,
): Viewer {
  const [{ dims }, isCut] = [scan.grid, assessment.coverage < LEAST_COVERAGE];
  const box = boxOfMask(dims, brain);
  const isClear = box && AXES.every((a) => box.min[a] > 0 && box.max[a] < dims[a] - 1);
  if (isClear && !isCut) return (atlas) => atlas;
  const shown = maskVolume(scan, isCut ? maskOf(scan) : new Uint8Array(brain.length).fill(1));
  return (atlas) => {
    const { data } = resampleVolume(shown, toMoving(transform), atlas, 'nearest', context);
    const kept = (ids: LabelArray): LabelArray => {
      const copy = ids.slice();
      for (let at = 0; at < copy.length; at++) if (!data[at]) copy[at] = 0;
      return copy;
    };
    return { ...atlas, ids: kept(atlas.ids), storedLevels: atlas.storedLevels?.map(kept) };
  };
}

export function changesInView(before: Atlas, seen: Atlas, after: Atlas): Change[] {
  const shown = seen === before ? null : volumeChanges(before, seen);
  return volumeChanges(before, after).map((change, n) => ({
    ...change,
    inView: shown ? shown[n].afterMm3 / change.beforeMm3 : 1,
  }));
}

export function describeView({ inView }: Change): string[] {
  if (inView >= WHOLE) return [];
  return [
    `The scan shows only ${Math.round(100 * inView)}% of the template's brain. Regions at its edge are cut and placed less surely, and the less it shows, the less sure is the pose.`,
  ];
}
