import type { Report } from '../../api/operation.ts';
import { cautionsOf } from '../cautions.ts';
import { readIn, SCALES, SIGNS } from '../coordinates.ts';
import { frameIn } from '../frames.ts';
import { mountOf } from '../mount.ts';
import { mm, signedMm, vernierDigits } from '../sheet/figures.ts';
import { findingsOf, screwsOf, type Finding, type Study } from '../study.ts';
import { fingerprintOf } from './fingerprint.ts';

function trajectorySummary(study: Study, finding: Finding): object {
  const { trajectory, readout, chance, chamber, craniotomy } = finding;
  const { line, entry, ...rest } = readout;
  const frame = frameIn(study.plan);
  return {
    name: trajectory.name,
    target: readIn(frame, line.targetMm),
    targetMm: line.targetMm,
    entry: entry && { ...readIn(frame, entry.outerMm), ...entry },
    ...rest,
    chance,
    craniotomy: craniotomy && { diameterMm: trajectory.craniotomyDiameterMm, ...craniotomy.bone },
    chamber: chamber && {
      goal: chamber.goal,
      topMm: chamber.topMm,
      holes: chamber.holes.length,
      reaching: chamber.holes.filter(({ spans }) => spans.length > 0),
    },
    ...cautionsOf(study, finding),
  };
}

/** Every result, for a program. */
export function summaryOf(study: Study): object {
  const { plan, stale } = study;
  const [{ id, name, origin, source }, fit] = [frameIn(plan), mountOf(plan).mount?.fit];
  return {
    name: plan.name,
    animal: plan.animal,
    version: plan.version,
    fingerprint: fingerprintOf(study),
    stale,
    estimatedSkull: !!plan.skull?.estimate,
    frame: { id, name, origin, source, signs: SIGNS },
    fiducials: fit ? { residuals: fit.residuals, rmsMm: fit.rmsMm, turnDeg: fit.turnDeg } : null,
    trajectories: findingsOf(study).map((finding) => trajectorySummary(study, finding)),
    screws: screwsOf(study).map(({ screw, site, warnings }) => ({
      name: screw.name,
      at: site && readIn(frameIn(plan), site.atMm),
      bone: site?.bone ?? null,
      warnings,
    })),
  };
}

/** The main results, for a person. A warning that holds for every trajectory is given once. */
export function reportOf(study: Study): Report {
  const [{ plan }, findings] = [study, findingsOf(study)];
  const [frame, digits] = [frameIn(plan), vernierDigits(plan)];
  const rows = findings.map(({ trajectory: { name, targetMm }, readout }) => {
    const [at, set] = [readIn(frame, targetMm), readout.readings?.set];
    const arm = set && [
      set.tiltDeg,
      set.swivelDeg,
      ...SCALES.map((s) => mm(set.target[s], digits)),
    ];
    const target = SCALES.map((scale) => signedMm(at[scale]));
    return [name, readout.side, ...target, ...(arm ?? Array<string>(5).fill(''))];
  });
  const each = findings.map((finding) => cautionsOf(study, finding).warnings);
  const shared = (each.at(0) ?? study.stale).filter((text) => each.every((w) => w.includes(text)));
  const own = findings.flatMap(({ trajectory }, n) =>
    each[n].filter((text) => !shared.includes(text)).map((text) => `${trajectory.name}: ${text}`),
  );
  const columns = ['Trajectory', 'Side', 'AP', 'ML', 'DV', 'Tilt', 'Swivel'];
  return {
    lines: [
      `${[plan.animal, plan.name].filter(Boolean).join(', ')}, version ${plan.version}, ${fingerprintOf(study)}.`,
      `Targets are in mm from ${frame.origin}: ${SIGNS}.`,
    ],
    warnings: [...shared, ...own],
    table: { columns: [...columns, 'Arm AP', 'Arm ML', 'Arm DV'], rows },
  };
}
