import { distance } from '../../geometry/affine.ts';
import { cross, stepped, times, unit } from '../../geometry/vectors.ts';
import { placeOn } from '../../mesh/ray.ts';
import { ringAround } from '../../mesh/shapes.ts';
import { treeOf, valueAt } from '../../mesh/tree.ts';
import { Problem } from '../../problem.ts';
import { titled } from '../../wording.ts';
import { fixed } from '../coordinates.ts';
import { acrossLine } from '../line.ts';
import { normalsOf, OPENING_MM } from '../path.ts';
import type { Plan, Screw, Trajectory } from '../plan.ts';
import type { Anatomy, ScrewReadout, SkullSource } from '../readouts.ts';
import { sinusWarning } from './over-sinus.ts';
import { boneUnder, footingAt, heightOver, offAxis, reachAt, samplesRound } from './site.ts';
import { siteOf, skullFor, warningsOn, type Footing, type Site } from './site.ts';

/** A point farther from the skull was not meant to be on it. */
const MOST_GAP_MM = 5;

/** A screw's head is taken to be twice as wide as its thread. */
export const headRadiusMm = ({ diameterMm }: Screw): number => diameterMm;

/** The nearest place on the outer surface, with the normal there. Null if that is too far. */
export function screwSite(plan: Plan, skull: SkullSource, screw: Screw): (Site & Footing) | null {
  const place = treeOf(skull.outer).nearest(screw.atMm);
  if (!place || place.distanceMm > MOST_GAP_MM) return null;
  const [{ atMm }, out] = [place, unit(placeOn(normalsOf(skull.outer), place))];
  const boneMm = valueAt(skull.thicknessMm, place);
  return { atMm, out, ...acrossLine(plan, { targetMm: atMm, out }), boneMm };
}

function inTheWay(
  plan: Plan,
  skull: SkullSource,
  screw: Screw,
  { atMm }: Site,
  trajectory: Trajectory,
): string | false {
  const [entry, { name, craniotomyDiameterMm, probe }] = [
    siteOf(plan, skull, trajectory),
    trajectory,
  ];
  if (!entry) return false;
  const offMm = offAxis(entry, atMm);
  if (Math.abs(heightOver(entry, atMm)) > reachAt(offMm)) return false;
  const gapMm = offMm - (craniotomyDiameterMm + screw.diameterMm) / 2;
  if (craniotomyDiameterMm > 0 && gapMm < plan.marginMm) {
    return gapMm < 0
      ? `${titled('Screw', screw.name)} lies in the craniotomy of ${name}.`
      : `${titled('Screw', screw.name)} leaves only ${fixed(gapMm)} mm of bone to the craniotomy of ${name}.`;
  }
  return (
    offMm < headRadiusMm(screw) + probe.diameterMm / 2 &&
    `${titled('Screw', screw.name)} is in the way of ${name}.`
  );
}

function crowding(
  plan: Plan,
  skull: SkullSource,
  screw: Screw,
  site: Site,
  other: Screw,
): string | false {
  const there = other.id !== screw.id && screwSite(plan, skull, other);
  const apartMm = there ? distance(there.atMm, site.atMm) : Infinity;
  const leastMm = headRadiusMm(screw) + headRadiusMm(other);
  return (
    apartMm < leastMm &&
    `${titled('Screw', screw.name)} and ${titled('screw', other.name)} are ${fixed(apartMm)} mm apart, and their heads need ${fixed(leastMm)} mm.`
  );
}

export function screwOf(plan: Plan, anatomy: Anatomy, screw: Screw): ScrewReadout {
  const what = titled('Screw', screw.name);
  const skull = skullFor(anatomy, what);
  const site = screwSite(plan, skull, screw);
  if (!site)
    throw new Problem(`${what} is more than ${MOST_GAP_MM} mm from the skull.`, 'Place it again.');
  const { atMm, out, front } = site;
  const [within, rim] = [screw.diameterMm / 4, screw.diameterMm / 2].map((mm) =>
    ringAround(atMm, times(front, mm), times(cross(out, front), mm), samplesRound(mm)),
  );
  const under = [...within, ...rim].map((at) => footingAt(skull, site, at)?.boneMm ?? 0);
  const bone = boneUnder([site.boneMm, ...under]);
  const tipMm = rim.map((at) => stepped(at, out, -screw.lengthMm));
  const warnings = warningsOn(plan, `the bone under ${titled('screw', screw.name)}`, [
    sinusWarning(plan, skull, what, [atMm, ...rim, ...tipMm]),
    bone.leastMm < OPENING_MM
      ? `${what} lies over an opening or an edge, where the skull has no bone.`
      : screw.lengthMm > bone.leastMm + 1e-4 &&
        `${what} goes through the bone: its thread is ${fixed(screw.lengthMm, 2)} mm long, and the bone as thin as ${fixed(bone.leastMm, 2)} mm.`,
    ...plan.trajectories.map((each) => inTheWay(plan, skull, screw, site, each)),
    ...plan.screws.map((other) => crowding(plan, skull, screw, site, other)),
  ]);
  return { atMm, out, bone, warnings };
}
