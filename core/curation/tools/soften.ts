import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { BLUR_REACH, blurred } from '../../geometry/blur.ts';
import { squaredDistances } from '../../geometry/distance.ts';
import { voxelSizeMm, type Grid } from '../../geometry/grid.ts';
import { findDamage } from '../../labels/damage.ts';
import { mergePatches } from '../../labels/patch.ts';
import { labelNamer } from '../../labels/table.ts';
import { idsIn, maskWhere, patchOfWindow, windowOn } from '../../labels/window.ts';
import { REFILL_FIELD } from '../fields.ts';
import { areFew, removeVoxels, subjectsOf, SUBJECTS_FIELD } from '../subjects.ts';
import { labelTool } from '../tool.ts';

/**
 * A corner or a bump loses only a rim, while a sheet or a tail is lost far from all that stays. Those
 * are put back, with the voxels that join them to the rest.
 */
function restoreThin(grid: Grid, inside: Uint8Array, smooth: Uint8Array, sigmaMm: number): void {
  const rimMm = 1.5 * sigmaMm + Math.max(...voxelSizeMm(grid));
  const squares = squaredDistances(grid, smooth, 1, rimMm);
  const far: number[] = [];
  for (let at = 0; at < inside.length; at++)
    if (inside[at] && squares[at] > rimMm ** 2) far.push(at);
  const thin = new Uint8Array(inside.length);
  for (const at of far) thin[at] = 1;
  if (far.length === 0) return;
  const toThin = squaredDistances(grid, thin, 1, Math.SQRT2 * rimMm);
  for (let at = 0; at < inside.length; at++) {
    if (inside[at] && toThin[at] <= 2 * rimMm ** 2) smooth[at] = 1;
  }
}

export const soften = labelTool({
  id: 'labels.soften',
  title: 'Smooth one label',
  summary: "Blur a label's shape, and keep the voxels that it still fills by half.",
  group: 'Clean up',
  fields: {
    ...SUBJECTS_FIELD,
    sigma: field(z.number().min(0.05).max(5).default(0.4), {
      label: 'Sigma',
      summary: 'The standard deviation of the Gaussian, from 0.05 to 5.',
      unit: 'mm',
    }),
    keepThin: field(z.boolean().default(false), {
      label: 'Protect thin parts',
      summary: 'Keep sheets and tails that the blur would wipe out.',
      initial: true,
    }),
    ...REFILL_FIELD,
  },
  isQuick: (piece, { labels, sigma }) => areFew(piece, labels, BLUR_REACH * sigma),
  run(piece, { labels, sigma, keepThin, refill }, { rules }) {
    const [{ subjects, own }, nameOf] = [subjectsOf(piece, labels), labelNamer(piece.table)];
    const warnings: string[] = [];
    const changes = subjects.map(({ id, family, box }) => {
      // The shape stays within its box, and one empty voxel around it stands for all beyond.
      const window = windowOn(piece.grid, box, 0, 1);
      const before = idsIn(window, piece.ids, id);
      const inside = maskWhere(before, (each) => family.has(each));
      const [shares, smooth] = [blurred(window, inside, sigma), new Uint8Array(inside.length)];
      for (let at = 0; at < smooth.length; at++) smooth[at] = +(shares[at] >= 0.5);
      if (keepThin) restoreThin(window, inside, smooth, sigma);
      for (const { fate } of findDamage(window, inside, smooth))
        warnings.push(`${nameOf(id)} ${fate}.`);
      const [gaining, losing, lost] = [before.slice(), before.slice(), [] as number[]];
      for (let at = 0; at < smooth.length; at++) {
        if (smooth[at] > inside[at]) gaining[at] = id;
        else if (smooth[at] < inside[at]) lost.push(at);
      }
      removeVoxels(window, losing, lost, refill && rules);
      return [gaining, losing].map((after) => patchOfWindow(window, before, after));
    });
    // Where one label gives a voxel up and another wants it, no gap is left.
    const patches = [0, 1].flatMap((n) => changes.map((pair) => pair[n]));
    return { patch: mergePatches(...patches), own, warnings };
  },
});
