import { writeCsv, type Cell } from '../../formats/csv.ts';
import type { Vec3 } from '../../geometry/affine.ts';
import { Problem } from '../../problem.ts';
import { cautionsOf } from '../cautions.ts';
import { readIn, SCALES, WAYS } from '../coordinates.ts';
import { frameIn } from '../frames.ts';
import type { Plan } from '../plan.ts';
import type { Scales } from '../profiles.ts';
import { armDvAt } from '../sheet/figures.ts';
import { screwsOf, type Finding, type Study } from '../study.ts';
import { fingerprintOf } from './fingerprint.ts';

export type Row = Record<string, Cell>;

/** Each row says which animal and plan it is of, as rows get pasted elsewhere. */
export function tableOf(study: Study, rows: readonly Row[]): string {
  const { plan, anatomy, stale } = study;
  const about: Row = {
    Animal: plan.animal,
    Plan: plan.name,
    Version: plan.version,
    // Bare, a spreadsheet could take it for a number or a date.
    Fingerprint: `fp ${fingerprintOf(study)}`,
    Stale: stale.length > 0 ? 'yes' : 'no',
    Skull: !anatomy.skull ? 'none' : plan.skull?.estimate ? 'estimate' : 'measured',
    Frame: frameIn(plan).name,
  };
  const all = rows.map((row) => ({ ...row, ...about }));
  return writeCsv(Object.keys(all.at(0) ?? about), all.map(Object.values));
}

/** The headings spell out the signs. */
export function pointCells(plan: Plan, title: string, worldMm?: Vec3): Row {
  const at = worldMm && readIn(frameIn(plan), worldMm);
  return Object.fromEntries(
    SCALES.map((s) => [`${title} ${s.toUpperCase()} (mm ${WAYS[s][1]})`, at?.[s]]),
  );
}

const armCells = (where: string, reading?: Scales | null): Row =>
  Object.fromEntries(SCALES.map((s) => [`Arm ${s.toUpperCase()} at ${where} (mm)`, reading?.[s]]));

export function trajectoryRows(study: Study, findings: readonly Finding[]): Row[] {
  return findings.map((finding) => {
    const { trajectory, readout, chance } = finding;
    const { entry, readings, angles, clearances } = readout;
    return {
      Trajectory: trajectory.name,
      Side: readout.side,
      Structure: readout.targetName,
      ...pointCells(study.plan, 'Target', readout.line.targetMm),
      ...pointCells(study.plan, 'Entry', entry?.outerMm),
      'Tilt (deg)': angles.tiltDeg,
      'Swivel (deg)': angles.swivelDeg,
      'From skull (mm)': entry?.fromSkullMm,
      'From dura (mm)': entry?.fromDuraMm,
      'Bone (mm)': entry?.boneMm,
      'Incidence (deg)': entry?.incidenceDeg,
      'Arm tilt (deg)': readings?.set.tiltDeg,
      'Arm swivel (deg)': readings?.set.swivelDeg,
      'ML slide': readings?.set.slide,
      ...armCells('target', readings?.set.target),
      'Arm DV at entry (mm)': readings?.set.entry?.dv,
      Reference: readings?.referenceName,
      ...armCells('reference', readings?.set.reference),
      'Touch reference again': readings && (readings.touchAgain ? 'yes' : 'no'),
      'Miss (mm)': readings?.missMm,
      'Least clearance (mm)': clearances.at(0)?.mm,
      'Nearest to': clearances.at(0)?.name,
      'Chance of a hit': chance?.hit,
      Warnings: cautionsOf(study, finding).warnings.join(' '),
      Notes: trajectory.notes,
    };
  });
}

/** Every structure that is crossed, every contact and every clearance. */
export function depthRows({ plan }: Study, findings: readonly Finding[]): Row[] {
  return findings.flatMap(({ trajectory, readout }) => {
    const row = (kind: string, name: string, fromMm: number, more: Row = {}): Row => ({
      Trajectory: trajectory.name,
      Kind: kind,
      Name: name,
      ...{ Label: null, Side: null, Contact: null },
      'Depth (mm)': fromMm,
      'To depth (mm)': null,
      'Depths from': readout.depthsFrom,
      'Arm DV (mm)': armDvAt(plan, readout, fromMm),
      'Clearance (mm)': null,
      ...more,
    });
    return [
      ...readout.crossings.map(({ id, name, side, fromMm, toMm }) =>
        row('structure', name, fromMm, { Label: id, Side: side, 'To depth (mm)': toMm }),
      ),
      row('target', readout.targetName, readout.targetDepthMm, { Side: readout.side }),
      ...readout.contacts.map(({ id, name, number, depthMm }) =>
        row('contact', name, depthMm, { Label: id, Contact: number }),
      ),
      ...readout.clearances.map(({ name, mm, depthMm }) =>
        row('clearance', name, depthMm, { 'Clearance (mm)': mm }),
      ),
    ];
  });
}

export const noChamber = ({ plan }: Study, findings: readonly Finding[]): Problem =>
  new Problem(
    `No chamber stands on ${findings.length === 1 ? findings[0].trajectory.name : plan.name}.`,
    'Add one, and see to its warnings.',
  );

/** A row for each stretch of each hole within the structure, and one for a hole that misses it. */
export function gridRows(study: Study, findings: readonly Finding[]): Row[] {
  if (findings.every(({ chamber }) => !chamber)) throw noChamber(study, findings);
  return findings.flatMap(({ trajectory, chamber }) =>
    (chamber?.holes ?? []).flatMap(({ column, row, topMm, duraMm, spans }) =>
      (spans.length > 0 ? spans : [null]).map((span) => ({
        Trajectory: trajectory.name,
        Column: column,
        Row: row,
        Structure: chamber?.goal,
        Reaches: span ? 'yes' : 'no',
        'Top to dura (mm)': duraMm,
        'Top to structure (mm)': span?.fromMm,
        'Top to its end (mm)': span?.toMm,
        ...pointCells(study.plan, 'Top', topMm),
      })),
    ),
  );
}

export function screwRows(study: Study): Row[] {
  return screwsOf(study).map(({ screw, site, warnings }) => ({
    Screw: screw.name,
    ...pointCells(study.plan, 'Site', site?.atMm),
    'Diameter (mm)': screw.diameterMm,
    'Length (mm)': screw.lengthMm,
    'Least bone (mm)': site?.bone.leastMm,
    'Most bone (mm)': site?.bone.mostMm,
    Warnings: warnings.join(' '),
  }));
}
