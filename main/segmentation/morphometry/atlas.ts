import type { Atlas, LabelArray } from '../../../core/labels/atlas.ts';
import { censusOf } from '../../../core/labels/census.ts';
import { idsIn, maskWhere, offsetInWhole } from '../../../core/labels/window.ts';
import type { Context } from '../../../native/control.ts';
import { progressIn } from '../../operations/cortex/progress.ts';
import { refineSide } from './refining.ts';
import type { Cortex } from './thickness.ts';

/** A region with this share of its voxels in the cortex is cortical, however it was misplaced. */
const CORTICAL_SHARE = 0.3;
/** An atlas of the cortex labels this much of at least one hemisphere's. */
const LEAST_COVERAGE = 0.4;
/** A region with less than this on one side, against the other, only spilt over the midline. */
const SPILT_SHARE = 0.1;

/** One number for each combination of stored levels, so that they all move together. */
function combined(levels: LabelArray[]): { codes: Uint32Array; paths: number[][] } {
  const [codes, paths] = [new Uint32Array(levels[0].length), [levels.map(() => 0)]];
  const known = new Map([[String(paths[0]), 0]]);
  for (let at = 0, code = 0; at < codes.length; at++) {
    if (levels.some((ids, n) => ids[at] !== paths[code][n])) {
      const path = levels.map((ids) => ids[at]);
      code = known.get(String(path)) ?? paths.push(path) - 1;
      known.set(String(path), code);
    }
    codes[at] = code;
  }
  return { codes, paths };
}

function refined(
  { grid, ids }: Pick<Atlas, 'grid' | 'ids'>,
  cortex: Cortex,
  wholeSides: Uint8Array,
  context: Context,
): LabelArray | null {
  const { grid: box, offsets } = cortex.sheet;
  const [boxed, sides] = [idsIn(box, ids), idsIn(box, wholeSides) as Uint8Array];
  const [held, all] = [new Map<number, number[]>(), [0, 0]];
  for (const at of offsets) {
    if (!held.has(boxed[at])) held.set(boxed[at], [0, 0]);
    (held.get(boxed[at]) as number[])[sides[at]]++;
    all[sides[at]]++;
  }
  const census = censusOf(grid, ids);
  for (const [id, [left, right]] of held)
    if (left + right < CORTICAL_SHARE * (census.get(id)?.voxels ?? Infinity)) held.delete(id);
  const covers = (side: number): boolean =>
    [...held.values()].reduce((sum, counts) => sum + counts[side], 0) > LEAST_COVERAGE * all[side];
  if (!covers(0) && !covers(1)) return null;

  const result = ids.slice();
  maskWhere(ids, (id) => held.has(id)).forEach((is, at) => is && (result[at] = 0));
  for (const side of [0, 1]) {
    const belongs = maskWhere(boxed, (id) => {
      const counts = held.get(id);
      return !!counts && counts[side] >= SPILT_SHARE * counts[1 - side];
    });
    const warped = boxed.slice();
    for (let at = 0; at < warped.length; at++) if (!belongs[at]) warped[at] = 0;
    const own = refineSide(cortex, warped, sides, side);
    for (const at of offsets) if (own[at]) result[offsetInWhole(box, at)] ||= own[at];
    progressIn(context)((side + 1) / 2);
  }
  return result;
}

/**
 * Fits the cortical regions of an atlas on the scan's grid to the animal's cortex, and leaves its other regions
 * alone. `sides` is from `sidesByBank`. An atlas that is not of the cortex is given back itself.
 */
export function refineCorticalAtlas(
  atlas: Atlas,
  cortex: Cortex,
  sides: Uint8Array,
  context: Context,
): Atlas {
  if (!atlas.storedLevels) {
    const ids = refined(atlas, cortex, sides, context);
    return ids ? { ...atlas, ids } : atlas;
  }
  const { codes, paths } = combined(atlas.storedLevels);
  const moved = refined({ grid: atlas.grid, ids: codes }, cortex, sides, context);
  if (!moved) return atlas;
  const storedLevels = atlas.storedLevels.map((ids, n) => ids.map((_, at) => paths[moved[at]][n]));
  return { ...atlas, storedLevels, ids: storedLevels[storedLevels.length - 1] };
}
