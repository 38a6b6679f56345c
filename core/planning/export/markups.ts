import { writeMarkupList, type SlicerMarkup } from '../../formats/points/markups.ts';
import type { Vec3 } from '../../geometry/affine.ts';
import { colourChannels } from '../../labels/table.ts';
import type { Landmark } from '../../points.ts';
import { screwsOf, type Finding, type Study } from '../study.ts';
import { fingerprintOf } from './fingerprint.ts';

const OUTLINE_POINTS = 24;

/** A line from entry to target for each trajectory, with its contacts and craniotomy, and the plan's points. */
export function markupsOf(study: Study, findings: readonly Finding[]): string {
  const { plan, stale } = study;
  const description = [
    `${[plan.animal, plan.name].filter(Boolean).join(', ')}, version ${plan.version}, ${fingerprintOf(study)}`,
    ...(stale.length > 0 ? ['STALE'] : []),
    ...(plan.skull?.estimate ? ['the skull is an ESTIMATE'] : []),
  ].join('; ');
  const point = (name: string, worldMm: Vec3): Landmark => ({ name, description, worldMm });
  function markup(
    type: SlicerMarkup['type'],
    name: string,
    landmarks: Landmark[],
    colour = '#ffffff',
  ): SlicerMarkup {
    const selectedColor = colourChannels(colour).map((channel) => channel / 255);
    const display = { selectedColor, pointLabelsVisibility: type !== 'ClosedCurve' };
    return { type, landmarks, fields: { name, locked: true, display } };
  }
  const ofTrajectories = findings.flatMap(({ trajectory, readout, craniotomy }) => {
    const { name, colour, targetMm } = trajectory;
    const start = point(`${name} ${readout.entry ? 'entry' : 'start'}`, readout.startMm);
    const contacts = readout.contacts.map(({ number, atMm }) => point(`${name} ${number}`, atMm));
    const outline = (craniotomy?.outlineMm ?? [])
      .filter((_, n, all) => n % Math.ceil(all.length / OUTLINE_POINTS) === 0)
      .map((atMm, n) => point(`${name} craniotomy ${n + 1}`, atMm));
    return [
      markup('Line', name, [start, point(`${name} target`, targetMm)], colour),
      markup('Fiducial', `${name} contacts`, contacts, colour),
      markup('ClosedCurve', `${name} craniotomy`, outline, colour),
    ];
  });
  const lists = {
    Screws: screwsOf(study).map(({ screw, site }) => point(screw.name, site?.atMm ?? screw.atMm)),
    Fiducials: plan.fiducials.map(({ name, atMm }) => point(name, atMm)),
    Landmarks: Object.entries(plan.landmarks).map((entry) => point(...entry)),
  };
  const ofPlan = Object.entries(lists).map((entry) => markup('Fiducial', ...entry));
  return writeMarkupList([...ofTrajectories, ...ofPlan].filter(({ landmarks }) => landmarks[0]));
}
