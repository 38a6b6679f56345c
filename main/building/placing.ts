import type { Report } from '../../core/api/operation.ts';
import { distance, IDENTITY, invert, transformPoint } from '../../core/geometry/affine.ts';
import { voxelOfOffset } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { runsOf } from '../../core/labels/runs.ts';
import { Problem } from '../../core/problem.ts';
import { landmarkErrors, type NamedPair } from '../../core/quality/landmarks.ts';
import { pointMapper, type Mapping, type Space } from '../../core/transform/transform.ts';
import type { Volume } from '../../core/volume.ts';
import { rounded } from '../../core/wording.ts';
import type { Context } from '../../native/control.ts';
import { turnAndScales } from '../../core/transform/rigid.ts';
import { resampleAtlas } from '../registration/resample.ts';
import { fitLandmarks } from './landmarks.ts';
import { matchToMri } from './matching.ts';

export const FITS = ['landmarks', 'affine', 'warp'] as const;

/** Sections of CHARM agree with NMT's T1 and T2 by 0.3 to 0.5, and by under 0.1 back to front. */
const LEAST_AGREEMENT = 0.18;
const MOST_STRETCH = 1.4;
const SAMPLED_RUNS = 2000;

export interface Placing {
  pairs: NamedPair[];
  /** Without it, only the landmarks count. */
  mri?: Volume;
  fit: (typeof FITS)[number];
}

/** The mean distance between where two mappings take the labelled voxels. */
function meanMoveMm({ grid, ids }: Atlas, ...mappings: [Mapping, Mapping]): string {
  const [{ starts }, [a, b]] = [runsOf(ids, grid.dims[0]), mappings.map(pointMapper)];
  const every = Math.ceil(starts.length / SAMPLED_RUNS);
  const moves = [...starts.filter((_, n) => n % every === 0)]
    .map((at) => transformPoint(grid.affine, voxelOfOffset(grid, at)))
    .map((worldMm) => distance(a(worldMm), b(worldMm)));
  return `${rounded(moves.reduce((sum, mm) => sum + mm) / moves.length, 2)} mm`;
}

/** Reveley et al. (2017), step 2: the labels on another grid, by landmarks and then by the MRI. */
export function placeLabels(
  labels: Atlas,
  onto: Space,
  { pairs, mri, fit }: Placing,
  context: Context,
): { atlas: Atlas; report: Report; data: object } {
  const [lines, warnings]: string[][] = [[], []];
  const { affine: start, isFull } =
    pairs.length > 0 ? fitLandmarks(pairs) : { affine: IDENTITY, isFull: true };
  const errors = pairs.length > 0 ? landmarkErrors(pairs, pointMapper([invert(start)])) : null;
  if (errors) {
    const [mean, most] = [errors.meanMm, errors.maxMm].map((mm) => rounded(mm, 2));
    lines.push(`The landmarks meet to ${mean} mm on average, and ${most} mm at worst.`);
  }
  if (!isFull) {
    const used = pairs.length < 3 ? 'a shift' : 'a turn and a shift';
    warnings.push(`The landmarks give only ${used}. An affine needs four, not all in one plane.`);
  }
  const match =
    mri && fit !== 'landmarks' && matchToMri(labels, mri, start, fit === 'warp', context);
  const { affine = start, warp = null, agreement = null } = match || {};
  const mapping = warp ? [warp, affine] : [affine];
  const atlas = resampleAtlas({ ...labels, storedLevels: undefined }, mapping, onto, 0, context);
  if (!atlas.ids.some(Boolean)) {
    throw new Problem('No label lies on the new grid.', 'Give landmarks, or check those given.');
  }
  if (match) {
    const moved = `Mutual information moves the affine by ${meanMoveMm(atlas, [start], [affine])} on average`;
    lines.push(
      warp ? `${moved}, and the warp adds ${meanMoveMm(atlas, [affine], mapping)}.` : `${moved}.`,
    );
  }
  if (agreement !== null && agreement < LEAST_AGREEMENT) {
    warnings.push(
      'The labels hardly match the MRI, so do not trust this alignment. Check the directions and sizes of the sections, and give landmarks.',
    );
  }
  const { scales } = turnAndScales(invert(affine));
  if (scales[0] > MOST_STRETCH || scales[2] < 1 / MOST_STRETCH) {
    const range = [scales[2], scales[0]].map((scale) => rounded(scale, 2)).join(' to ');
    warnings.push(`The labels are scaled by ${range}. Check the pixel size and the spacing.`);
  }
  return { atlas, report: { lines, warnings }, data: { landmarkErrors: errors, agreement } };
}
