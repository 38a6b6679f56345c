import { vertexValues } from '../../core/mesh/vertex-data.ts';
import { entryMap } from '../../core/planning/entry-map.ts';
import { reportOf, summaryOf } from '../../core/planning/export/summary.ts';
import { pointCells, tableOf } from '../../core/planning/export/tables.ts';
import { ENTRY_MEASURES } from '../../core/planning/readouts.ts';
import { findingsOf, type Study } from '../../core/planning/study.ts';
import { listed } from '../../core/wording.ts';
import type { Context } from '../../native/control.ts';
import type { PlanPath } from '../files/input-kinds.ts';
import type { FolderFile } from '../files/output-kinds.ts';
import type { Result } from '../operations/operation.ts';
import { planFolder } from './folder.ts';
import { openStudy } from './opening.ts';

/** Each trajectory's map for the outer surface, and one table of the best entries. */
function entriesOf(study: Study): { files: FolderFile[]; bestEntries: object[] } {
  const { plan, anatomy } = study;
  const maps = plan.trajectories.map((each) => ({ ...each, ...entryMap(plan, anatomy, each) }));
  const rows = maps.flatMap(({ name, best }) =>
    best.map((each, n) => ({
      Trajectory: name,
      Rank: n + 1,
      ...pointCells(plan, 'Entry', each.entryMm),
      'Tilt (deg)': each.tiltDeg,
      'Swivel (deg)': each.swivelDeg,
      Score: each.score,
      'Clearance (mm)': each.clearance,
      'Path (mm)': each.length,
      'Incidence (deg)': each.incidence,
    })),
  );
  const files = maps.map(({ values }, n): FolderFile => {
    const all = ENTRY_MEASURES.flatMap((name) => vertexValues(name, values[name]).maps);
    const value = { kind: 'values' as const, maps: all };
    return { name: `entry-map_${n + 1}.shape.gii`, kind: 'vertexData', value };
  });
  files.push({ name: 'entries.csv', kind: 'text', value: tableOf(study, rows) });
  return { files, bestEntries: maps.map(({ name, best }) => ({ trajectory: name, best })) };
}

/** A trajectory without readings, as when the fiducials are refused, is a failure. */
export async function runPlan(
  given: PlanPath,
  { name, entries }: { name?: string; entries: boolean },
  context: Context,
): Promise<Result<{ out: FolderFile[] }>> {
  const study = await openStudy(given, name, context);
  const { files: maps = [], bestEntries } = entries ? entriesOf(study) : {};
  const [{ files, warnings }, report] = [planFolder(study), reportOf(study)];
  const unset = findingsOf(study).filter(({ readout }) => !readout.readings);
  const names = listed(unset.map(({ trajectory }) => trajectory.name));
  return {
    outputs: { out: [...files, ...maps] },
    data: { ...summaryOf(study), bestEntries },
    report: { ...report, warnings: [...report.warnings, ...warnings] },
    failure: names && `${given.path}: The arm has no readings for ${names}. See the warnings.`,
  };
}
