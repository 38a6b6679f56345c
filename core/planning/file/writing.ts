import type { z } from 'zod';
import { distance, toRows } from '../../geometry/affine.ts';
import { sidesAreKnown } from '../../volume.ts';
import { frameIn } from '../frames.ts';
import type { Plan, Structure, Trajectory } from '../plan.ts';
import type { LabelSource } from '../readouts.ts';
import { attempt, type Study } from '../study.ts';
import { targetIn } from '../targets.ts';
import { labelsCalled } from './naming.ts';
import type { planFileSchema } from './schema.ts';

type Written = z.input<typeof planFileSchema>;
type WrittenTrajectory = NonNullable<Written['trajectories']>[0];
type Row = [number, number, number, number];

/** Its name, where that leads back to it. */
function called({ table }: LabelSource, id: number): string | number {
  const name = table.labels.find((label) => label.id === id)?.name;
  return name && String(labelsCalled(table, name)) === String(id) ? name : id;
}

/** A label that has been deleted cannot be named. */
const isIn = (source: LabelSource | undefined, id: number): source is LabelSource =>
  !!source?.table.labels.some((label) => label.id === id);

/** A structure's point is named only while it is where the target is. */
function targetOf(plan: Plan, each: Trajectory, atlas?: LabelSource): WrittenTrajectory['target'] {
  const { targetMm, structure } = each;
  if (!structure || !isIn(atlas, structure.label)) return targetMm;
  const { label, side, point } = structure;
  const now = point && attempt([], () => targetIn(plan, atlas, structure, point));
  const where = now && distance(now, targetMm) < 1e-6 ? { point } : { at: targetMm };
  return { structure: called(atlas, label), side, ...where };
}

function trajectoryOf(plan: Plan, each: Trajectory, atlas?: LabelSource): WrittenTrajectory {
  const { id, name, colour, approach, probe, craniotomyDiameterMm, notes } = each;
  const chamber = plan.chambers.find(({ trajectory }) => trajectory === id);
  const goal = (its: Structure | null): object =>
    its && isIn(atlas, its.label) ? { structure: called(atlas, its.label), side: its.side } : {};
  return {
    name,
    target: targetOf(plan, each, atlas),
    ...('entryMm' in approach ? { entry: approach.entryMm } : approach),
    ...{ probe, craniotomyDiameterMm, colour, notes },
    chamber: chamber && {
      ...chamber.profile,
      turnDeg: chamber.turnDeg,
      ...goal(chamber.structure),
    },
  };
}

/** The plan as a file that `earbar plan` runs. `files` has the path of each source, from that file. */
export function writePlanFile(study: Study, files: ReadonlyMap<number, string>): string {
  const { plan, anatomy, scan, stale, doubts } = study;
  const { name, animal, version, skull, proposal, landmarks, space } = plan;
  const fileOf = (id?: number | null): string | undefined => files.get(id ?? 0);
  const [outer, inner, thickness] = [skull?.outer, skull?.inner, skull?.thickness].map(fileOf);
  const [whole, bone, estimate] = [fileOf(skull?.whole), fileOf(skull?.bone), skull?.estimate];
  const rows = toRows(proposal?.rigid ?? []) as Row[];
  const written: Written = {
    ...{ name, animal, version, stale: stale.length > 0 ? stale : undefined },
    warnings: doubts.length > 0 ? doubts : undefined,
    scan: fileOf(plan.scan) ?? scan.name,
    sidesChecked: !sidesAreKnown(scan.header) || undefined,
    atlas: fileOf(plan.atlas),
    skull:
      outer && inner && thickness ? { outer, inner, thickness, whole, bone, estimate } : undefined,
    hazards: plan.hazards.flatMap(({ kind, layer, label }) => {
      const source = anatomy.labels.get(layer);
      if (!isIn(source, label)) return [];
      return { file: fileOf(layer), structure: called(source, label), kind };
    }),
    alignment: proposal && { rigid: [rows[0], rows[1], rows[2]], ac: proposal.acMm },
    ...{ landmarks, space, frame: frameIn(plan).id },
    trajectories: plan.trajectories.map((each) =>
      trajectoryOf(plan, each, anatomy.labels.get(plan.atlas ?? 0)),
    ),
    screws: plan.screws.map(({ name, atMm, diameterMm, lengthMm }) => {
      return { name, at: atMm, diameterMm, lengthMm };
    }),
    fiducials: plan.fiducials.map(({ name, atMm, reading }) => {
      return { name, at: atMm, reading: reading ?? undefined };
    }),
    ...{ touchedAt: plan.touchedAt, sinusWidthMm: plan.sinusWidthMm, marginMm: plan.marginMm },
    ...{ arm: plan.arm, errors: plan.errors },
  };
  // A list of numbers reads better on one line. No string holds a line break, so none is touched.
  const text = JSON.stringify(written, null, 2);
  return `${text.replace(/\[\n[-\d\s.,e+]+\]/g, (list) => `[${list.slice(1, -1).trim().replace(/\s+/g, ' ')}]`)}\n`;
}
