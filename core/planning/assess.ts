import { distance } from '../geometry/affine.ts';
import { stepped, times } from '../geometry/vectors.ts';
import { crossingsAlong, idAt, labelOf } from './crossings.ts';
import { anglesIn, sideAt, type Line } from './line.ts';
import { obstaclesOf } from './obstacles.ts';
import { pathOf } from './path.ts';
import type { Plan, Trajectory } from './plan.ts';
import type { Probe } from './profiles.ts';
import { readingsFor } from './readings.ts';
import type { Anatomy, Contact, LabelSource, Readout } from './readouts.ts';
import { warningsOf } from './warnings.ts';

/** Two clearances that are alike to this keep the plan's order, and one below it is none. */
const TIE_MM = 1e-4;

function contactsOf(
  { contacts, firstContactMm, contactPitchMm }: Probe,
  { targetMm, out }: Line,
  targetDepthMm: number,
  atlas?: LabelSource,
): Contact[] {
  return Array.from({ length: contacts }, (_, n) => {
    const aboveMm = firstContactMm + n * contactPitchMm;
    const atMm = stepped(targetMm, out, aboveMm);
    const id = atlas ? idAt(atlas, atMm) : 0;
    const name = atlas ? labelOf(atlas, id).name : '';
    return { number: n + 1, depthMm: targetDepthMm - aboveMm, atMm, id, name };
  });
}

export function assess(plan: Plan, anatomy: Anatomy, trajectory: Trajectory): Readout {
  const { line, passage, entryMm, startMm } = pathOf(plan, anatomy, trajectory);
  const [{ targetMm, probe }, entry] = [trajectory, passage?.entry ?? null];
  const atlas = plan.atlas === null ? undefined : anatomy.labels.get(plan.atlas);
  const lengthMm = distance(startMm, targetMm);
  const targetDepthMm = entry?.fromDuraMm ?? lengthMm;
  const inwards = { fromMm: entry?.innerMm ?? startMm, way: times(line.out, -1) };
  const clearances = obstaclesOf(plan, anatomy, trajectory).map(({ kind, name, gapTo }) => {
    const gap = gapTo(startMm, targetMm, Infinity);
    const mm = gap.mm - probe.diameterMm / 2;
    const depthMm = targetDepthMm - (1 - gap.share) * lengthMm;
    return { kind, name, mm: mm < TIE_MM ? 0 : mm, depthMm };
  });
  const targetId = atlas ? idAt(atlas, targetMm) : 0;
  const found: Omit<Readout, 'warnings'> = {
    line,
    side: sideAt(plan, targetMm),
    angles: anglesIn(plan, line),
    entry,
    startMm,
    depthsFrom: entry ? 'dura' : 'start',
    targetDepthMm,
    targetName: atlas && targetId ? labelOf(atlas, targetId).name : '',
    crossings: atlas ? crossingsAlong(plan, atlas, inwards, targetDepthMm) : [],
    contacts: contactsOf(probe, line, targetDepthMm, atlas),
    clearances: clearances.sort((a, b) => (Math.abs(a.mm - b.mm) < TIE_MM ? 0 : a.mm - b.mm)),
    readings: readingsFor(plan, line, entryMm),
  };
  return { ...found, warnings: warningsOf(plan, anatomy, trajectory, passage, found) };
}
