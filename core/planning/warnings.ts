import type { Vec3 } from '../geometry/affine.ts';
import { counted } from '../wording.ts';
import { fixed } from './coordinates.ts';
import { hazardName } from './hazards.ts';
import { sideAt } from './line.ts';
import { mountOf } from './mount.ts';
import { hazardTree } from './obstacles.ts';
import { isOnVault, OPENING_MM, type Passage } from './path.ts';
import type { Plan, Trajectory } from './plan.ts';
import type { Anatomy, Clearance, Readout } from './readouts.ts';
import { structureName, withinStructure } from './targets.ts';

/** A drill skids on bone that it meets more obliquely. */
const STEEP_DEG = 45;

type Found = Omit<Readout, 'warnings'>;
type Warning = string | false;

export function crossesMidline(plan: Plan, startMm: Vec3, targetMm: Vec3): boolean {
  const sides = [sideAt(plan, startMm), sideAt(plan, targetMm)];
  return sides.includes('left') && sides.includes('right');
}

function ofTarget(plan: Plan, { labels }: Anatomy, trajectory: Trajectory, found: Found): Warning {
  const [{ structure, targetMm }, { side }] = [trajectory, found];
  if (!structure) return false;
  const atlas = plan.atlas === null ? undefined : labels.get(plan.atlas);
  const name = atlas ? structureName(atlas, structure) : `${structure.side} side`;
  if (structure.side !== 'both' && side !== 'midline' && side !== structure.side)
    return `Wrong side: the target lies on the ${side}, but it is meant for the ${name}.`;
  if (!atlas) return 'There is no atlas, so the target is not checked against its structure.';
  return (
    !withinStructure(plan, atlas, structure)(targetMm) && `The target lies outside the ${name}.`
  );
}

function ofClearance({ marginMm }: Plan, { kind, name, mm, depthMm }: Clearance): Warning {
  const what =
    kind === 'sinus' ? 'the midline sinus' : kind === 'trajectory' ? `trajectory ${name}` : name;
  const where = `at a depth of ${fixed(depthMm)} mm`;
  if (mm === 0) return `The probe touches or goes through ${what} ${where}.`;
  // A second decimal tells it from a margin that it would round to.
  const gap = fixed(mm, fixed(mm) === fixed(marginMm) ? 2 : 1);
  return (
    mm < marginMm - 1e-4 &&
    `The probe passes ${gap} mm from ${what} ${where}, within the margin of ${marginMm} mm.`
  );
}

function ofHazards({ hazards }: Plan, { labels }: Anatomy): Warning[] {
  return hazards.map((hazard) => {
    const layer = labels.get(hazard.layer);
    if (!layer)
      return 'A layer with labels to avoid is missing, so the path is not checked against it.';
    return (
      !hazardTree(layer, hazard.label) &&
      `${layer.name} has no voxel of ${hazardName(layer, hazard)}, so the path is not checked against it.`
    );
  });
}

function ofSkull(plan: Plan, { skull }: Anatomy, passage: Passage | null): Warning[] {
  if (!skull)
    return ['There is no skull, so the bone, the dura and the midline sinus are unknown.'];
  const estimate =
    !!plan.skull?.estimate &&
    'The skull is an estimate from the T1, and so are the entry, the bone and the depths.';
  if (!passage) return ['The target lies outside the braincase, so there is no entry.', estimate];
  const { outerMm, boneMm, incidenceDeg } = passage.entry;
  return [
    !isOnVault(plan, skull, outerMm) &&
      "The entry is on the skull's base or the face, not on the vault.",
    boneMm < OPENING_MM && 'The entry goes through an opening, where the skull has no bone.',
    passage.boneAbove && 'Other bone lies in the way, above the entry.',
    passage.boneBelow && 'The path leaves the braincase between the dura and the target.',
    incidenceDeg > STEEP_DEG &&
      `The probe meets the bone ${fixed(incidenceDeg, 0)}° from square on, where a drill can skid.`,
    estimate,
  ];
}

function ofArm(plan: Plan, { readings }: Found): Warning[] {
  const { mount, warnings } = mountOf(plan);
  return [
    ...(readings?.outOfReach ?? []),
    !!mount &&
      !readings &&
      'Out of reach: the probe lies along the AP bar, where the slides cannot aim it.',
    ...warnings,
    !plan.arm.checked && "The arm's profile has not been checked against your own arm.",
  ];
}

/** The gravest first. */
export function warningsOf(
  plan: Plan,
  anatomy: Anatomy,
  trajectory: Trajectory,
  passage: Passage | null,
  found: Found,
): string[] {
  const { startMm, side, clearances, contacts, entry } = found;
  const outside = entry ? contacts.filter(({ depthMm }) => depthMm < 0).length : 0;
  const warnings = [
    ofTarget(plan, anatomy, trajectory, found),
    crossesMidline(plan, startMm, trajectory.targetMm) &&
      `The path crosses the midline: it enters on the ${sideAt(plan, startMm)}, and the target is on the ${side}.`,
    ...clearances.map((clearance) => ofClearance(plan, clearance)),
    ...ofHazards(plan, anatomy),
    ...ofSkull(plan, anatomy, passage),
    outside > 0 && `The probe has ${counted(outside, 'contact')} above the dura.`,
    ...ofArm(plan, found),
  ];
  return [...new Set(warnings.filter((warning) => warning !== false))];
}
