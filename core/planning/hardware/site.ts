import type { Vec3 } from '../../geometry/affine.ts';
import { across, dot, lengthOf, minus, stepped, times } from '../../geometry/vectors.ts';
import { alongRay } from '../../mesh/ray.ts';
import { valueAt } from '../../mesh/tree.ts';
import { Problem } from '../../problem.ts';
import { acrossLine, lineOf } from '../line.ts';
import { hitsOn, passageOf } from '../path.ts';
import type { Plan, Trajectory } from '../plan.ts';
import type { Anatomy, BoneUnder, SkullSource } from '../readouts.ts';

/** Between the places at which the bone is sampled. */
export const SAMPLE_MM = 0.3;

/** A place on the outer surface, and the axis of what stands on it. */
export interface Site {
  atMm: Vec3;
  out: Vec3;
  right: Vec3;
  front: Vec3;
}

export interface Footing {
  atMm: Vec3;
  boneMm: number;
}

export function skullFor({ skull }: Anatomy, what: string): SkullSource {
  if (skull) return skull;
  throw new Problem(`${what} needs a skull.`, 'Make one from a CT, or estimate it from the T1.');
}

/** Where a trajectory enters the skull, or null if its target lies outside the braincase. */
export function siteOf(plan: Plan, skull: SkullSource, trajectory: Trajectory): Site | null {
  const line = lineOf(plan, trajectory);
  const passage = passageOf(skull, line);
  return passage && { atMm: passage.entry.outerMm, out: line.out, ...acrossLine(plan, line) };
}

export function siteFor(
  plan: Plan,
  skull: SkullSource,
  trajectory: Trajectory,
  what: string,
): Site {
  const site = siteOf(plan, skull, trajectory);
  if (site) return site;
  throw new Problem(
    `${what} has no place, as the target lies outside the braincase.`,
    'Move the target.',
  );
}

export const heightOver = ({ atMm, out }: Site, worldMm: Vec3): number =>
  dot(minus(worldMm, atMm), out);

export const offAxis = ({ atMm, out }: Site, worldMm: Vec3): number =>
  lengthOf(across(minus(worldMm, atMm), out));

/** Bone that lies farther above or below a site, this far from its axis, is another part of the head. */
export const reachAt = (radiusMm: number): number => 1 + 2.5 * radiusMm;

/** Where a point of the site's plane falls on the outer surface, along the axis. Null if it falls past. */
export function footingAt(skull: SkullSource, site: Site, worldMm: Vec3): Footing | null {
  const reachMm = reachAt(offAxis(site, worldMm));
  const ray = { fromMm: stepped(worldMm, site.out, reachMm), way: times(site.out, -1) };
  const hit = hitsOn(skull.outer, ray.fromMm, ray.way)
    .filter(({ leaves, distanceMm }) => !leaves && distanceMm < 2 * reachMm)
    .sort((a, b) => Math.abs(a.distanceMm - reachMm) - Math.abs(b.distanceMm - reachMm))
    .at(0);
  if (!hit) return null;
  return { atMm: alongRay(ray, hit.distanceMm), boneMm: valueAt(skull.thicknessMm, hit) };
}

/** A multiple of four, so that a circle has a sample on each of the site's axes. */
export const samplesRound = (radiusMm: number): number =>
  4 * Math.max(6, Math.ceil((Math.PI * radiusMm) / (2 * SAMPLE_MM)));

export function boneUnder(thicknessesMm: number[]): BoneUnder {
  return {
    leastMm: Math.min(...thicknessesMm),
    meanMm: thicknessesMm.reduce((sum, mm) => sum + mm) / thicknessesMm.length,
    mostMm: Math.max(...thicknessesMm),
  };
}

/** The warnings that apply, and last that the skull is an estimate if it is. */
export function warningsOn(plan: Plan, what: string, all: (string | false)[]): string[] {
  const estimate =
    !!plan.skull?.estimate && `The skull is an estimate from the T1, and so is ${what}.`;
  return [...all, estimate].filter((each) => each !== false);
}
