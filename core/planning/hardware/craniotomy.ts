import type { Vec3 } from '../../geometry/affine.ts';
import { stepped, times } from '../../geometry/vectors.ts';
import { ringAround } from '../../mesh/shapes.ts';
import { Problem } from '../../problem.ts';
import { hitsOn, OPENING_MM } from '../path.ts';
import type { Plan, Trajectory } from '../plan.ts';
import type { Anatomy, CraniotomyReadout, SkullSource } from '../readouts.ts';
import { sinusWarning } from './over-sinus.ts';
import { boneUnder, footingAt, samplesRound, siteFor, skullFor, warningsOn } from './site.ts';

/** Where a cut from the outer surface reaches the dura. Null if it passes the braincase by. */
function duraBelow({ inner }: SkullSource, outerMm: Vec3, out: Vec3): Vec3 | null {
  // Where there is no bone, the two surfaces can lie the wrong way round.
  const fromMm = stepped(outerMm, out);
  const hit = hitsOn(inner, fromMm, times(out, -1)).at(0);
  return hit ? stepped(fromMm, out, -hit.distanceMm) : null;
}

/** What a cylinder about the trajectory cuts out of the skull. */
export function craniotomyOf(
  plan: Plan,
  anatomy: Anatomy,
  trajectory: Trajectory,
): CraniotomyReadout {
  const [what, diameterMm] = [
    `The craniotomy of ${trajectory.name}`,
    trajectory.craniotomyDiameterMm,
  ];
  if (diameterMm === 0) throw new Problem(`${what} has no diameter.`, 'Give it one.');
  const skull = skullFor(anatomy, what);
  const [site, radiusMm] = [siteFor(plan, skull, trajectory, what), diameterMm / 2];
  const [front, left] = [times(site.front, radiusMm), times(site.right, -radiusMm)];
  const circle = ringAround(site.atMm, front, left, samplesRound(radiusMm));
  const footings = circle.flatMap((at) => footingAt(skull, site, at) ?? []);
  if (footings.length < circle.length) {
    throw new Problem(
      `${what} runs off the skull.`,
      'Make it smaller, or let the probe meet the bone more squarely.',
    );
  }
  const outlineMm = footings.map(({ atMm }) => atMm);
  const bone = boneUnder(footings.map(({ boneMm }) => boneMm));
  const belowMm = outlineMm.flatMap((at) => [duraBelow(skull, at, site.out)].filter((p) => !!p));
  const boreMm = plan.chambers.find((each) => each.trajectory === trajectory.id)?.profile
    .innerDiameterMm;
  const warnings = warningsOn(plan, 'the bone under the craniotomy', [
    sinusWarning(plan, skull, 'The craniotomy', [...outlineMm, ...belowMm]),
    boreMm !== undefined &&
      diameterMm > boreMm &&
      `The craniotomy is ${diameterMm} mm across, and the inside of its chamber only ${boreMm} mm.`,
    diameterMm < trajectory.probe.diameterMm &&
      `The craniotomy is ${diameterMm} mm across, and the probe ${trajectory.probe.diameterMm} mm.`,
    belowMm.length < outlineMm.length && "Part of the craniotomy's edge passes the braincase by.",
    bone.leastMm < OPENING_MM &&
      "The craniotomy's edge meets an opening, where the skull has no bone.",
  ]);
  return { outlineMm, bone, warnings };
}
