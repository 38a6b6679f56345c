import { uprightCopy, type Image } from '../../../core/display/upright.ts';
import { compose, invert, IDENTITY, transformPoint } from '../../../core/geometry/affine.ts';
import type { Affine, Vec3 } from '../../../core/geometry/affine.ts';
import { boundsMm, boxCentre } from '../../../core/geometry/grid.ts';
import { canonicalGrid, inOwnFrame, movedGrid } from '../../../core/geometry/own-frame.ts';
import { nearestOnto } from '../../../core/geometry/own-frame.ts';
import { idsByValue } from '../../../core/skull/editing.ts';
import { headOf } from '../../../core/skull/head.ts';
import type { Levels } from '../../../core/skull/levels.ts';
import { resampled } from '../../../core/skull/scan.ts';
import { MOST_VOXELS } from '../../../core/skull/skull.ts';
import { taking } from '../../../core/transform/rigid.ts';
import type { Verdict } from '../../../core/transform/transform.ts';
import { frameOf, newVolume, type Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import { register } from '../../registration/register.ts';

const [AIR_HU, SOFT_HU, BONE_HU] = [-1000, 40, 1400];
/** A scanner distorts by less. More means a wrong voxel size, another animal, or one that has grown. */
const MOST_STRETCH = 0.04;

export interface Fit {
  toMri: Affine;
  verdict: Verdict;
  turnDegrees: number;
}

/** The head without what holds it, in values like Hounsfield's, by which the registration knows a CT. */
function headAlone(ct: Image, levels: Levels): { head: Volume; middleMm: Vec3 } {
  const { own, toWorld } = inOwnFrame(ct);
  const head = headOf(own, idsByValue(own, levels), levels);
  const { grid, values } = uprightCopy(own, MOST_VOXELS, head.boxMm);
  const fromCoreMm = head.fromCoreMm && resampled(head.grid, head.fromCoreMm, grid);
  const { soft, dense, air, isHounsfield } = levels;
  const up = isHounsfield ? 1 : (BONE_HU - SOFT_HU) / (dense - soft);
  const down = air === null ? up : (SOFT_HU - AIR_HU) / (soft - air);
  const data = values.map((value, at) => {
    if (fromCoreMm && fromCoreMm[at] > head.reachMm) return AIR_HU;
    return Math.max(AIR_HU, SOFT_HU + (value - soft) * (value > soft ? up : down));
  });
  return {
    head: newVolume(movedGrid(grid, toWorld), data),
    middleMm: transformPoint(toWorld, head.middleMm),
  };
}

/** The turn and shift that lay a CT on an MRI of the same head, wherever their origins are. */
export function fitTo(mri: Volume, ct: Image, levels: Levels, context: Context): Fit {
  const grid = canonicalGrid(mri.grid);
  const data = nearestOnto(grid, mri.grid, frameOf(mri, 0));
  const fixed = { ...newVolume(grid, data), scale: mri.scale };
  const { head, middleMm } = headAlone(ct, levels);
  const near = taking(IDENTITY, middleMm, boxCentre(boundsMm(grid)));
  const channels = [{ fixed, moving: { ...head, grid: movedGrid(head.grid, near) } }];
  const { rigid, found, assessment } = register(
    { channels },
    { type: 'rigid', metric: 'mi' },
    context,
  );
  const { turnDegrees, verdict } = assessment;
  const fit = { toMri: compose(invert(rigid), near), verdict, turnDegrees };
  if (verdict !== 'good') return fit;
  // Heads of different sizes still agree well enough to pass. A free fit shows it.
  const free = { type: 'affine', metric: 'mi', finest: 2 * Math.min(...found.levelsMm) } as const;
  const { scales } = register({ channels, start: rigid }, free, context).assessment;
  const isStretched = scales.some((scale) => Math.abs(scale - 1) > MOST_STRETCH);
  return isStretched ? { ...fit, verdict: 'doubtful' } : fit;
}
