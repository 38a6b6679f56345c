import { determinant } from '../../core/geometry/affine.ts';
import { Problem } from '../../core/problem.ts';
import type { Metric, RegistrationSettings } from '../../core/transform/registration.ts';
import { rounded } from '../../core/wording.ts';
import type { Deformation } from './deforming.ts';
import type { Extent } from './pictures.ts';
import type { Subject } from './subject.ts';
import type { Pose } from './trials.ts';

/** The feature size that Jung et al. (2021, section 2.4) use for macaques. */
const FEATURE_MM = 0.5;
const MOST_VOXELS = 6e7;

export interface Plan {
  /** Whether the moving subject is the one in whose region the two are compared. */
  movingIsSmaller: boolean;
  /** About a 24th of the smaller subject: 2 mm for a macaque's brain. */
  unitMm: number;
  /** The last level's voxel size, and what it would be if none had been given. */
  finestMm: number;
  usualMm: number;
  /** The warp's levels, coarsest first. */
  levelsMm: number[];
}

const isBrain = ({ isStripped, isMasked }: Subject): boolean => isStripped || isMasked;

export function planFor(fixed: Subject, moving: Subject, settings: RegistrationSettings): Plan {
  // A brain alone says where to look, which a head does not even if its view is tight.
  const leeway = isBrain(moving) && !isBrain(fixed) ? 1.3 : 0.9;
  const movingIsSmaller = moving.sizeMm < leeway * fixed.sizeMm;
  const { sizeMm } = movingIsSmaller ? moving : fixed;
  const voxelMm = Math.min(fixed.voxelMm, moving.voxelMm);
  const usualMm = Math.max(Math.min(FEATURE_MM, sizeMm / 80), Math.min(voxelMm, sizeMm / 64));
  const finestMm = settings.finest ?? usualMm;
  const [leastMm, mostMm] = [sizeMm / Math.cbrt(MOST_VOXELS), sizeMm / 8];
  if (settings.finest !== undefined && (finestMm < leastMm || finestMm > mostMm)) {
    throw new Problem(
      `A finest level of ${finestMm} mm does not suit these images.`,
      `Choose from ${rounded(leastMm + 0.005, 2)} to ${rounded(mostMm - 0.05, 1)} mm, or leave it out.`,
    );
  }
  const unitMm = usualMm * Math.round(sizeMm / 24 / usualMm);
  const count = Math.max(1, 1 + Math.round(Math.log2(unitMm / finestMm)));
  const levelsMm = Array.from({ length: count }, (_, n) => finestMm * 2 ** (count - 1 - n));
  return { movingIsSmaller, unitMm, finestMm, usualMm, levelsMm };
}

/**
 * No two programs strip a brain alike, so its outline would bias an affine. A warp can follow it
 * locally, unless it is the cut that left one hemisphere or a slab.
 */
export function extentsFor(
  smaller: Subject,
  larger: Subject,
  pose: Pose,
): Record<'linear' | 'warp', Extent> {
  if (pose.needsOutline || !isBrain(smaller)) return { linear: 'outline', warp: 'outline' };
  const share = (determinant(pose.affine) * smaller.region.volumeMm3) / larger.region.volumeMm3;
  const isCut = smaller.isStripped && isBrain(larger) && share < 0.65;
  return { linear: 'inside', warp: isCut ? 'inside' : 'outline' };
}

/**
 * Between unlike contrasts a wide window holds several tissues that no one gain relates, and the
 * forces are less sure. So the window is narrower there, and the warp stiffer.
 */
export function deformationFor(
  metric: Metric,
  sameContrast: boolean,
  { smoothing, window }: RegistrationSettings,
  { finestMm, usualMm }: Plan,
  spacingMm: number,
): Omit<Deformation, 'steps'> {
  const isEasy = sameContrast && metric === 'lcc';
  // Finer voxels show more of the anatomy, but it bends no more sharply.
  const scale = Math.max(1, usualMm / spacingMm);
  const windowVoxels = window ? Math.max(2, window / finestMm) : scale * (sameContrast ? 5 : 3);
  return {
    comparison: { metric, windowVoxels },
    smoothingVoxels: smoothing ? smoothing / finestMm : scale * (isEasy ? 3 : 5),
    gain: isEasy ? 3 : metric === 'lcc' ? 2 : 1.2,
  };
}
