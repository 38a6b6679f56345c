import { sidesAreKnown } from '../volume.ts';
import { isPoor } from './fiducials.ts';
import { headFrame } from './frames.ts';
import { mountOf } from './mount.ts';
import type { Plan } from './plan.ts';
import type { Clearance } from './readouts.ts';
import { screwsOf, type Finding, type Study } from './study.ts';
import { crossesMidline } from './warnings.ts';

const SIDES =
  "The scan's header does not say where left is. Confirm the side by other means, such as a marker.";

export const ESTIMATED =
  'The skull is an estimate from the T1, and so are the entry, the bone, the depths and the fit of any hardware.';

export interface Cautions {
  /** A few words for each of the gravest. */
  flags: string[];
  /** In full, the gravest first. */
  warnings: string[];
}

export function isTooClose({ marginMm }: Plan, { mm }: Clearance): boolean {
  return mm === 0 || mm < marginMm - 1e-4;
}

/** The kinds of which nothing is marked, so that no clearance from them is known. */
export function unmarkedOf({ hazards }: Plan): string[] {
  return ['vessels', 'ventricles'].filter((kind) => !hazards.some((each) => each.kind === kind));
}

/** All that must be known before a trajectory is used. */
export function cautionsOf(study: Study, finding: Finding): Cautions {
  const { plan, scan, stale, doubts, anatomy } = study;
  const { readings, clearances, entry, side, startMm, line } = finding.readout;
  const [meant, isSideless] = [finding.trajectory.structure?.side, !sidesAreKnown(scan.header)];
  const fit = mountOf(plan).mount?.fit;
  const flags = [
    stale.length > 0 && 'Stale plan',
    isSideless && 'Sides unknown',
    meant === { left: 'right', right: 'left', midline: '' }[side] && 'Wrong side',
    !readings && 'No readings',
    !!fit && isPoor(fit) && 'Poor fiducials',
    !!readings?.outOfReach.length && 'Out of reach',
    clearances.some((each) => isTooClose(plan, each)) && 'Too close',
    crossesMidline(plan, startMm, line.targetMm) && 'Crosses midline',
    headFrame(plan).id === 'scan' && 'No ear-bar frame',
    !entry && (anatomy.skull ? 'No entry' : 'No skull'),
    !!anatomy.skull && !!plan.skull?.estimate && 'Estimated skull',
    !plan.arm.checked && 'Arm unchecked',
    finding.chamber?.profile.checked === false && 'Chamber unchecked',
  ].filter((flag) => flag !== false);
  const ofScrews = screwsOf(study).flatMap((each) => each.warnings);
  const first = [...stale, ...(isSideless ? [SIDES] : [])];
  // Each part says for itself that it rests on an estimate, which one sentence says for all.
  const all = [...first, ...finding.warnings, ...doubts, ...ofScrews].map((text) =>
    text.startsWith('The skull is an estimate from the T1, and so') ? ESTIMATED : text,
  );
  return { flags, warnings: [...new Set(all)] };
}
