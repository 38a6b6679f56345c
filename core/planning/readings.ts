import { invert, transformPoint, distance, type Vec3 } from '../geometry/affine.ts';
import { across, angleDeg, dot, lengthOf, minus, stepped, turned } from '../geometry/vectors.ts';
import { rounded } from '../wording.ts';
import { postureAt, readingAfter, swingOf, travelOf, zeroOf, type Posture } from './arm.ts';
import { fixed, SCALES } from './coordinates.ts';
import { anglesOf, outOf, type Line } from './line.ts';
import { mountOf, type Mount } from './mount.ts';
import type { Plan } from './plan.ts';
import type { Angles, Arm, Scales } from './profiles.ts';
import type { Readings, Setting } from './readouts.ts';

/** It keeps a value that lies on the end of a scale within it. */
const SLACK = 1e-6;

const canTilt = (arm: Arm, degrees: number): boolean => degrees <= arm.mostTiltDeg + SLACK;
const canSwivel = (arm: Arm, degrees: number): boolean =>
  Math.min(degrees, 360 - degrees) <= arm.mostSwivelDeg + SLACK;

/** In steps. It settles a tie alike whatever rounding errors came before, a header's included. */
const NUDGE = 1e-3;

const toStep = (value: number, step: number): number =>
  Number((Math.round(value / step + NUDGE) * step).toFixed(6)) + 0;

/** Rounding takes no angle past the end of its scale that was within it. An upright probe needs no swivel. */
function settable(arm: Arm, exact: Angles): Angles {
  function nearest(degrees: number, step: number, fits: (degrees: number) => boolean): number {
    const near = toStep(degrees, step);
    const other = toStep(near + Math.sign(degrees - near) * step, step);
    return fits(degrees) && !fits(near) && fits(other) ? other : near;
  }
  const tiltDeg = nearest(exact.tiltDeg, arm.tiltStepDeg, (degrees) => canTilt(arm, degrees));
  const swivelDeg = nearest(exact.swivelDeg, arm.swivelStepDeg, (degrees) =>
    canSwivel(arm, degrees),
  );
  return { tiltDeg, swivelDeg: tiltDeg && swivelDeg < 360 ? swivelDeg : 0 };
}

/** A reading, and where the tip is with it in that posture. */
function anchorOf(
  arm: Arm,
  { reference }: Mount,
  posture: Posture,
): { reading: Scales; standMm: Vec3 } {
  return arm.jointMm ? { reading: zeroOf(arm), standMm: swingOf(arm, posture) } : reference;
}

function settingAt(
  arm: Arm,
  mount: Mount,
  angles: Angles,
  targetMm: Vec3,
  entryMm: Vec3 | null,
): Setting | null {
  const posture = postureAt(angles);
  const { reading, standMm } = anchorOf(arm, mount, posture);
  const [target, reference] = [targetMm, mount.reference.standMm].map((tipMm) =>
    readingAfter(arm, posture, reading, minus(tipMm, standMm)),
  );
  if (!target || !reference) return null;
  const entry = entryMm && {
    ...target,
    dv: target.dv + arm.dv.sense * dot(minus(entryMm, targetMm), posture.dv),
  };
  return { ...angles, slide: posture.slide, target, entry, reference };
}

/** Without the joint, the reference's reading is the user's own, and the moves count from just that. */
function onVerniers({ vernierMm, jointMm }: Arm, setting: Setting): Setting {
  const round = ({ ap, ml, dv }: Scales): Scales => ({
    ap: toStep(ap, vernierMm),
    ml: toStep(ml, vernierMm),
    dv: toStep(dv, vernierMm),
  });
  const { target, entry, reference } = setting;
  return {
    ...setting,
    target: round(target),
    entry: entry && round(entry),
    reference: jointMm ? round(reference) : reference,
  };
}

function beyondReach(arm: Arm, { tiltDeg, swivelDeg, target, entry }: Setting): string[] {
  const found: string[] = [];
  if (!canTilt(arm, tiltDeg))
    found.push(
      `Out of reach: the tilt is ${rounded(tiltDeg)}°, and the arm's ends at ${arm.mostTiltDeg}°.`,
    );
  if (!canSwivel(arm, swivelDeg))
    found.push(
      `Out of reach: the swivel is ${rounded(swivelDeg)}°, and the arm's ends ${arm.mostSwivelDeg}° from anterior.`,
    );
  for (const scale of SCALES) {
    const { min, max } = arm[scale];
    const beyond = [target[scale], entry?.[scale] ?? min].find(
      (at) => at < min - SLACK || at > max + SLACK,
    );
    if (beyond !== undefined)
      found.push(
        `Out of reach: ${scale.toUpperCase()} would read ${fixed(beyond)}, and its scale runs from ${fixed(min, min % 1 ? 1 : 0)} to ${fixed(max, max % 1 ? 1 : 0)}.`,
      );
  }
  return found;
}

/** Null if the plan has no mount, or the probe lies along the AP bar, where the slides cannot aim it. */
export function readingsFor(plan: Plan, line: Line, entryMm: Vec3 | null): Readings | null {
  const [{ arm }, { mount }] = [plan, mountOf(plan)];
  if (!mount) return null;
  const targetMm = transformPoint(mount.toStand, line.targetMm);
  const startMm = entryMm && transformPoint(mount.toStand, entryMm);
  const angles = anglesOf(turned(mount.toStand, line.out));
  const [exact, aimed] = [angles, settable(arm, angles)].map((each) =>
    settingAt(arm, mount, each, targetMm, startMm),
  );
  if (!exact || !aimed) return null;

  const [set, posture, toWorld] = [onVerniers(arm, aimed), postureAt(aimed), invert(mount.toStand)];
  const tipMm = stepped(targetMm, travelOf(arm, posture, aimed.target, set.target));
  const touched = postureAt(mount.reference.angles);
  return {
    exact,
    set,
    referenceName: mount.reference.name,
    touchAgain:
      !arm.jointMm && angleDeg(posture.dv, touched.dv) + angleDeg(posture.ml, touched.ml) > SLACK,
    onTheDay: mount.fit !== null,
    line: { targetMm: transformPoint(toWorld, tipMm), out: turned(toWorld, outOf(set)) },
    missMm: distance(tipMm, targetMm),
    entryMissMm: startMm && lengthOf(across(minus(startMm, tipMm), posture.dv)),
    outOfReach: beyondReach(arm, set),
  };
}
