import { cross, stepped } from '../../geometry/vectors.ts';
import { Problem } from '../../problem.ts';
import { counted, titled } from '../../wording.ts';
import { signed } from '../coordinates.ts';
import type { Line } from '../line.ts';
import type { Chamber, Plan, Trajectory } from '../plan.ts';
import type { Anatomy, ChamberReadout, Hole, SkullSource } from '../readouts.ts';
import { structureName } from '../targets.ts';
import { holesOf, spansBelow } from './holes.ts';
import { headRadiusMm, screwSite } from './screw.ts';
import { collide, overhangs, seatOn, standsIn, wallMesh, type Seat } from './seat.ts';
import { heightOver, offAxis, siteFor, siteOf, skullFor, warningsOn } from './site.ts';

type Warning = string | false;

/** "(+3, −2)": the column, then the row. Words such as "right" would be taken for the animal's. */
export function holeName({ column, row }: Pick<Hole, 'column' | 'row'>): string {
  return `(${signed(column, 0)}, ${signed(row, 0)})`;
}

/** To the middle of the hole's longest stretch within the structure, or else to the dura or the top. */
export function holeLine({ right, front }: ChamberReadout, { topMm, duraMm, spans }: Hole): Line {
  const out = cross(right, front);
  // Of stretches that differ only by rounding, the first counts.
  const mostMm = Math.max(...spans.map(({ fromMm, toMm }) => toMm - fromMm));
  const longest = spans.find(({ fromMm, toMm }) => toMm - fromMm > mostMm - 1e-3);
  const depthMm = longest ? (longest.fromMm + longest.toMm) / 2 : (duraMm ?? 0);
  return { targetMm: stepped(topMm, out, -depthMm), out };
}

function ofWall(seat: Seat): Warning[] {
  const states = new Set(seat.rings.flat().map(({ on }) => on));
  return [
    states.has('buried') &&
      "The bone rises to the chamber's top, so the base does not fit. Make it higher, or tilt it less.",
    overhangs(seat) && "Part of the chamber's wall is off the bone, or passes over an edge of it.",
    states.has('opening') &&
      "The chamber's wall stands over an opening, where the skull has no bone.",
  ];
}

function ofNeighbours(plan: Plan, skull: SkullSource, own: Trajectory, seat: Seat): Warning[] {
  const others = plan.trajectories.flatMap((other) => {
    const entry = other.id !== own.id && siteOf(plan, skull, other);
    if (!entry) return [];
    const chamber = plan.chambers.find(({ trajectory }) => trajectory === other.id);
    return [
      !!chamber &&
        collide(seat, seatOn(skull, entry, chamber)) &&
        `The chamber collides with that of ${other.name}.`,
      standsIn(seat, entry, Math.max(other.craniotomyDiameterMm, other.probe.diameterMm) / 2) &&
        `The chamber's wall covers the ${other.craniotomyDiameterMm > 0 ? 'craniotomy' : 'entry'} of ${other.name}.`,
    ];
  });
  const screws = plan.screws.map((screw) => {
    const atMm = screwSite(plan, skull, screw)?.atMm;
    if (!atMm || -heightOver(seat, atMm) > seat.longestMm + 2 * headRadiusMm(screw)) return false;
    const offMm = offAxis(seat, atMm);
    if (offMm + headRadiusMm(screw) < seat.innerRadiusMm)
      return `${titled('Screw', screw.name)} lies inside the chamber, under its grid.`;
    return (
      offMm - headRadiusMm(screw) < seat.outerRadiusMm &&
      `The chamber's wall collides with ${titled('screw', screw.name)}.`
    );
  });
  return [...others, ...screws];
}

function ofGrid(seat: Seat, trajectory: Trajectory, goal: string, holes: Hole[]): Warning[] {
  const radiusMm = trajectory.craniotomyDiameterMm / 2;
  const reaching = holes.filter(({ spans }) => spans.length > 0);
  const covered = reaching.filter(({ topMm }) => offAxis(seat, topMm) > radiusMm + 1e-6).length;
  return [
    goal !== '' && reaching.length === 0 && `No hole of the grid reaches the ${goal}.`,
    radiusMm > 0 &&
      covered > 0 &&
      `The craniotomy leaves bone under ${covered} of the ${counted(reaching.length, 'hole')} to the ${goal}.`,
  ];
}

export function chamberOf(plan: Plan, anatomy: Anatomy, chamber: Chamber): ChamberReadout {
  const trajectory = plan.trajectories.find(({ id }) => id === chamber.trajectory);
  if (!trajectory) {
    throw new Problem(
      `A chamber stands on the trajectory "${chamber.trajectory}", which the plan does not have.`,
      'Remove the chamber, or give it a trajectory.',
    );
  }
  const [what, { profile }] = [`The chamber of ${trajectory.name}`, chamber];
  const skull = skullFor(anatomy, what);
  const seat = seatOn(skull, siteFor(plan, skull, trajectory, what), chamber);
  const structure = chamber.structure ?? trajectory.structure;
  const atlas = plan.atlas === null ? undefined : anatomy.labels.get(plan.atlas);
  const goal = structure && atlas ? structureName(atlas, structure) : '';
  const spansOf = structure && atlas ? spansBelow(plan, seat, atlas, structure) : () => [];
  const holes = holesOf(skull, seat, profile, spansOf);
  const warnings = warningsOn(plan, "the fit of the chamber's base", [
    ...ofWall(seat),
    ...ofNeighbours(plan, skull, trajectory, seat),
    !!structure && !atlas && 'There is no atlas, so what the holes reach is unknown.',
    ...ofGrid(seat, trajectory, goal, holes),
    profile.holeMm >= profile.pitchMm &&
      `The grid's holes are ${profile.holeMm} mm wide and ${profile.pitchMm} mm apart, so they run together.`,
    trajectory.probe.diameterMm > profile.holeMm &&
      `The probe is ${trajectory.probe.diameterMm} mm wide, and the grid's holes only ${profile.holeMm} mm.`,
    !profile.checked &&
      "The chamber's profile has not been checked against your own chamber and grid.",
  ]);
  const [{ atMm: topMm, right, front }, baseSpanMm] = [seat, seat.longestMm - seat.shortestMm];
  return { topMm, right, front, goal, holes, mesh: wallMesh(seat), baseSpanMm, warnings };
}
