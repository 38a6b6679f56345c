import { linearOnto, type Image } from '../display/upright.ts';
import { perAxis, scaleAndShift } from '../geometry/affine.ts';
import { boxAround, corners, transformBox, type Box, type Grid } from '../geometry/grid.ts';
import { inOwnFrame, movedGrid, nearestOnto } from '../geometry/own-frame.ts';
import { boxOfMask } from '../mask.ts';
import { isoSurface } from '../mesh/iso.ts';
import type { Mask } from '../mesh/mask.ts';
import { Problem } from '../problem.ts';
import { UNSCALED } from '../volume.ts';
import { TO_MM } from './band.ts';
import { envelopeOf, heightsOver } from './envelope.ts';
import { facesOver } from './faces.ts';
import { longestSideOf } from './head.ts';
import type { Levels } from './levels.ts';
import { resampled } from './scan.ts';
import { MOST_VOXELS } from './skull.ts';

const FINEST_MM = 0.5;

/** The estimate's voxels hold their share of bone. */
export const SHARE_LEVELS: Levels = {
  air: null,
  soft: 0,
  threshold: 0.5,
  dense: 1,
  metal: 2,
  isHounsfield: false,
};

export interface Estimate {
  shares: Image;
  /** Of the brain's hull, where both faces of the bone showed. The rest follows its neighbours. */
  seenShare: number;
}

function cubesOver({ min, max }: Box, stepMm: number): Grid {
  const dims = perAxis((a) => Math.ceil((max[a] - min[a]) / stepMm - 1e-6) + 1);
  return { dims, affine: scaleAndShift([stepMm, stepMm, stepMm], min) };
}

/** The braincase's bone, as the dark band that a T1 shows around the brain. */
export function estimateBone(t1: Image, brain: Mask): Estimate {
  const { own, toWorld } = inOwnFrame(t1);
  const onT1 = nearestOnto(movedGrid(own.grid, toWorld), brain.grid, brain.inside);
  const voxels = boxOfMask(own.grid.dims, onT1);
  if (!voxels)
    throw new Problem('The mask is empty where this image lies.', 'Give its own brain mask.');
  const box = boxAround(corners(transformBox(own.grid.affine, voxels)), TO_MM);
  const stepMm = Math.max(FINEST_MM, longestSideOf(box) / (MOST_VOXELS - 2));
  const [fine, coarse] = [cubesOver(box, stepMm), cubesOver(box, 2 * stepMm)];
  const envelope = envelopeOf(coarse, nearestOnto(coarse, own.grid, onT1));
  const hull = isoSurface({ grid: coarse, data: envelope.values, scale: UNSCALED }, 0.5);
  const { normals, offsetsMm, seenShare } = facesOver(hull, {
    grid: fine,
    values: linearOnto(fine, own),
  });
  const [overInner, overOuter] = heightsOver(envelope, hull.points, normals, offsetsMm).map(
    (heights) => resampled(coarse, heights, fine),
  );
  const shareAbove = (mm: number): number => Math.max(0, Math.min(1, mm / stepMm + 0.5));
  const data = overInner.map(
    (mm, at) => Math.max(0, shareAbove(mm) - shareAbove(overOuter[at])) || 0,
  );
  return { shares: { grid: movedGrid(fine, toWorld), data, scale: UNSCALED }, seenShare };
}
