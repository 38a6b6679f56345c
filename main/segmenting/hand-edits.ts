import type { Atlas, LabelArray } from '../../core/labels/atlas.ts';
import { censusOf, markOfVoxels } from '../../core/labels/census.ts';
import { applyPatch, diffLabels, invertPatch, type Patch } from '../../core/labels/patch.ts';
import type { Made } from '../../core/segmenting/stages.ts';
import { unpackLayer } from '../project/exporting.ts';
import type { PackedLayer } from '../project/packing.ts';

/** A label layer that is about to be made again. */
export type Outgoing = Made<{
  packed: PackedLayer;
  /** Its edits that stand, the earliest first. Null keeps it whole. */
  patches: Patch[] | null;
}>;

export const markOf = ({ grid, ids }: Pick<Atlas, 'grid' | 'ids'>): number =>
  markOfVoxels(censusOf(grid, ids));

/**
 * A fresh result with the voxels that were changed by hand in the old one. Where the history no
 * longer tells which those are, as in a copy without it, all of the old one is kept.
 */
export function withHandEdits(
  fresh: LabelArray,
  { packed, segment, patches }: Outgoing,
): LabelArray {
  const { grid, ids } = unpackLayer(packed) as Atlas;
  if (markOf({ grid, ids }) === segment.mark) return fresh;
  const computed = patches?.map(invertPatch).reduceRight(applyPatch, ids.slice());
  if (!computed || markOf({ grid, ids: computed }) !== segment.mark) return ids;
  return applyPatch(fresh.slice(), diffLabels(computed, ids));
}
