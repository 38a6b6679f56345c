import type { Affine, Vec3 } from '../geometry/affine.ts';
import { messageOf } from '../problem.ts';
import { remembered } from '../remembered.ts';
import { zeroOf } from './arm.ts';
import { fixed, readIn, wayOf } from './coordinates.ts';
import { fitFiducials, LEAST_FIDUCIALS, standPlace, touchedOf, type Fit } from './fiducials.ts';
import { framesOf, hasEarLandmarks, hasOwnFrame, headFrame } from './frames.ts';
import type { Plan } from './plan.ts';
import type { Angles, Scales } from './profiles.ts';

const MOST_ASIDE_MM = 1;

/** How the head sits in the stand, and one point whose reading is known. */
export interface Mount {
  toStand: Affine;
  reference: { name: string; standMm: Vec3; reading: Scales; angles: Angles };
  fit: Fit | null;
}

/** Without a mount there are no readings, and the warnings say why. */
export interface Mounted {
  mount: Mount | null;
  warnings: string[];
}

/** The midline lies halfway between the ears, so one ear clicked deeper than the other shifts every ML. */
function offMidline(plan: Plan): string[] {
  const acMm = plan.landmarks.ac ?? plan.proposal?.acMm;
  if (!acMm || !hasOwnFrame(plan)) return [];
  const { ml } = readIn(headFrame(plan), acMm);
  if (Math.abs(ml) <= MOST_ASIDE_MM) return [];
  return [
    `The anterior commissure lies ${fixed(Math.abs(ml))} mm ${wayOf('ml', ml)} of the midline between the ears. Check that both ear canals are marked equally deep.`,
  ];
}

function findMount(plan: Plan): Mounted {
  const [touched, frame] = [touchedOf(plan), headFrame(plan)];
  const problems = [...framesOf(plan).problems, ...offMidline(plan)];
  if (hasEarLandmarks(plan) && !hasOwnFrame(plan)) return { mount: null, warnings: problems };
  if (touched.length >= LEAST_FIDUCIALS) {
    try {
      const [fit, [{ name, reading }]] = [fitFiducials(plan), touched];
      const standMm = standPlace(plan, plan.arm, reading);
      const reference = { name, standMm, reading, angles: plan.touchedAt };
      return {
        mount: { toStand: fit.toStand, reference, fit },
        warnings: [...problems, ...fit.warnings],
      };
    } catch (error) {
      return { mount: null, warnings: [...problems, messageOf(error)] };
    }
  }
  const upright = { tiltDeg: 0, swivelDeg: 0 };
  const reference = {
    name: frame.origin,
    standMm: [0, 0, 0] as Vec3,
    reading: zeroOf(plan.arm),
    angles: upright,
  };
  const warnings = [
    ...problems,
    frame.id === 'scan' &&
      "No ear-bar frame is set, so sides, angles and readings take the scan's own axes and origin for the stand's.",
    touched.length > 0 && `The fiducials are not used until ${LEAST_FIDUCIALS} have readings.`,
  ].filter((warning) => warning !== false);
  return { mount: { toStand: frame.toFrame, reference, fit: null }, warnings };
}

export const mountOf = remembered(findMount);
