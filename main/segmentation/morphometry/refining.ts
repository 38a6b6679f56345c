import { regrowInSheet } from '../../../core/building/regrowing.ts';
import { squaredDistances } from '../../../core/geometry/distance.ts';
import { voxelOfOffset, voxelSizeMm, voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import type { LabelArray } from '../../../core/labels/atlas.ts';
import { listPieces, offsetsOf } from '../../../core/labels/pieces.ts';
import { neighboursOn } from '../../../core/labels/refill.ts';
import { maskWhere } from '../../../core/labels/window.ts';
import type { Sheet } from './sheet.ts';
import { SIDES } from './sides.ts';
import { cosine } from './smoothing.ts';
import type { Cortex } from './thickness.ts';

/** A piece that the animal's sulci cut off a region is spill, if it is under this share of the rest. */
const SPILL_SHARE = 0.25;
/** Resampling leaves crumbs of up to this size. */
const CRUMB_MM3 = 0.5;
/** Cortex farther than this from every label is a part that the atlas leaves out. */
const REACH_MM = 2;

/** For each voxel the number of its piece. */
function piecesIn({ grid }: Sheet, ids: LabelArray): Int32Array {
  const numbers = new Int32Array(ids.length).fill(-1);
  listPieces(grid, ids, null).forEach(({ runs }, n) => {
    for (let r = 0; r < runs.length; r += 2) numbers.fill(n, runs[r], runs[r] + runs[r + 1]);
  });
  return numbers;
}

/** Pieces that were apart before the masking are the atlas's own, and are not compared, unless they are crumbs. */
function removeSpill({ grid }: Sheet, origins: Int32Array, ids: LabelArray): void {
  const [largest, seen] = [new Map<number, number>(), new Set<number>()];
  for (const piece of listPieces(grid, ids, null)) {
    const origin = origins[piece.runs[0]];
    const most = largest.get(origin) ?? piece.voxels;
    largest.set(origin, most);
    const isCrumb = seen.has(piece.id) && piece.voxels * voxelVolumeMm3(grid) < CRUMB_MM3;
    seen.add(piece.id);
    if (isCrumb || piece.voxels < SPILL_SHARE * most)
      for (const at of offsetsOf(piece)) ids[at] = 0;
  }
}

/** From below upwards, a voxel keeps its label if that goes on beneath it in its own bank, and else takes what does. */
function growOutwards(sheet: Sheet, members: number[], warped: LabelArray, ids: LabelArray): void {
  const { grid, offsets, numbers, heights } = sheet;
  const [[nx, ny, nz], moves] = [grid.dims, neighboursOn(grid)];
  for (const n of members.sort((a, b) => heights[offsets[a]] - heights[offsets[b]])) {
    const at = offsets[n];
    const [i, j, k] = voxelOfOffset(grid, at);
    let steepest = -Infinity;
    for (const { di, dj, dk, step, lengthMm } of moves) {
      const id = ids[at + step];
      if (!id || i + di < 0 || j + dj < 0 || k + dk < 0) continue;
      if (i + di >= nx || j + dj >= ny || k + dk >= nz) continue;
      if (cosine(sheet.normals, n, numbers[at + step]) <= 0) continue;
      const fall = (heights[at] - heights[at + step]) / lengthMm;
      if (id === warped[at] && fall > 0) {
        ids[at] = id;
        break;
      }
      if (fall <= steepest) continue;
      steepest = fall;
      ids[at] = id;
    }
  }
}

/**
 * One hemisphere's labels for its cortex, all in the sheet's box. Jung et al. (2021), 2.3.1, mask, prune and regrow
 * in the cortex. Here that is done in its inner half, where banks are apart even if their surfaces touch.
 */
export function refineSide(
  { sheet, columns }: Cortex,
  warped: LabelArray,
  sides: Uint8Array,
  side: number,
): LabelArray {
  const { grid, offsets } = sheet;
  const near = squaredDistances(grid, maskWhere(warped, Boolean), 1, REACH_MM);
  const [mask, ids] = [new Uint8Array(warped.length), warped.slice().fill(0)];
  const [members, firstLayerMm]: [number[], number] = [[], Math.min(...voxelSizeMm(grid))];
  offsets.forEach((at, n) => {
    if (sides[at] !== side || near[at] > REACH_MM ** 2) return;
    members.push(n);
    if (columns.belowMm[n] > Math.max(firstLayerMm, columns.aboveMm[n])) return;
    mask[at] = 1;
    ids[at] = warped[at];
  });
  const origins = piecesIn(sheet, warped);
  removeSpill(sheet, origins, ids);
  regrowInSheet({ side: SIDES[side], grid, ids, before: warped, mask }, () => true);
  const outer = members.filter((n) => !ids[offsets[n]]);
  growOutwards(sheet, outer, warped, ids);
  // A region that misses the inner half is not lost, unless it hangs over from the other side.
  const kept = new Set(members.map((n) => ids[offsets[n]]));
  const leads = new Map<number, number>();
  for (const at of offsets.filter((each) => warped[each] && !kept.has(warped[each])))
    leads.set(origins[at], (leads.get(origins[at]) ?? 0) + (sides[at] === side ? 1 : -1));
  for (const at of members.map((n) => offsets[n]))
    if (!ids[at] || (leads.get(origins[at]) ?? -1) >= 0) ids[at] = warped[at];
  return ids;
}
