import { vertexValues } from '../../core/mesh/vertex-data.ts';
import { markupsOf } from '../../core/planning/export/markups.ts';
import { marked, solidOf } from '../../core/planning/export/solids.ts';
import { summaryOf } from '../../core/planning/export/summary.ts';
import { depthRows, gridRows, screwRows } from '../../core/planning/export/tables.ts';
import { tableOf, trajectoryRows } from '../../core/planning/export/tables.ts';
import { writePlanFile } from '../../core/planning/file/writing.ts';
import { sheetOf } from '../../core/planning/sheet/page.ts';
import { attempt, findingsOf, type Study } from '../../core/planning/study.ts';
import { safeName } from '../../core/project/surface-names.ts';
import { distinct } from '../../core/wording.ts';
import { pngAddress } from '../alignment/png.ts';
import type { Content, FolderFile } from '../files/output-kinds.ts';
import { VERSION } from '../installation.ts';
import type { WholeStudy } from './from-project.ts';

export function sheetHtml(study: Study, trajectory?: string): string {
  return sheetOf(study, { encode: pngAddress, version: VERSION }, trajectory);
}

/** Copies of all that the plan rests on, by their ids. Layers keep their names, which the sheet prints. */
function sourceFiles(study: WholeStudy): Map<number, FolderFile> {
  const { plan, scan, anatomy } = study;
  const [files, taken] = [new Map<number, FolderFile>(), new Set<string>()];
  function add(id: number | null, title: string, ending: string, content: Content): void {
    const own = safeName(title);
    const stem = own + distinct(own.toLowerCase(), taken).slice(own.toLowerCase().length);
    taken.add(stem.toLowerCase());
    if (id !== null) files.set(id, { name: `sources/${stem}${ending}`, ...content });
  }
  add(plan.scan, scan.name, '.nii.gz', { kind: 'volume', value: scan });
  for (const [id, value] of anatomy.labels)
    add(id, value.name, '.nii.gz', { kind: 'labels', value });
  if (!anatomy.skull || !plan.skull) return files;
  const tag = plan.skull.estimate ? '_estimate' : '';
  for (const role of ['outer', 'inner', 'whole'] as const) {
    const mesh = anatomy.skull[role];
    if (mesh)
      add(plan.skull[role], role + tag, '.gii', { kind: 'mesh', value: marked(study, mesh) });
  }
  const value = vertexValues('Thickness (mm)', anatomy.skull.thicknessMm);
  add(plan.skull.thickness, `thickness${tag}`, '.shape.gii', { kind: 'vertexData', value });
  return files;
}

/** The skull, and for each chamber its wall and the patch under it. They are numbered as the sheets are. */
function solidFiles(study: Study, warnings: string[]): FolderFile[] {
  const tag = study.plan.skull?.estimate ? '_estimate' : '';
  function file(what: 'skull' | 'chamber' | 'patch', n = '', trajectory?: string): FolderFile[] {
    const value = attempt(warnings, () => solidOf(study, what, { trajectory }));
    return value ? [{ name: `${what}${n}${tag}.stl`, kind: 'mesh', value }] : [];
  }
  const ofChambers = findingsOf(study).flatMap(({ trajectory: { id }, chamber }, n) =>
    chamber ? [...file('chamber', `_${n + 1}`, id), ...file('patch', `_${n + 1}`, id)] : [],
  );
  return study.anatomy.skull ? [...file('skull'), ...ofChambers] : [];
}

/** Every export of a plan, with a plan file and the sources that run it again. */
export function planFolder(study: WholeStudy): { files: FolderFile[]; warnings: string[] } {
  const [findings, sources] = [findingsOf(study), sourceFiles(study)];
  const warnings = [...study.anatomy.labels.values()].flatMap(({ notice }) => notice || []);
  const paths = new Map([...sources].map(([id, { name }]) => [id, name]));
  const texts = {
    'sheet.html': sheetHtml(study),
    'trajectories.csv': tableOf(study, trajectoryRows(study, findings)),
    'depths.csv': tableOf(study, depthRows(study, findings)),
    'grid.csv':
      findings.some(({ chamber }) => chamber) && tableOf(study, gridRows(study, findings)),
    'screws.csv': study.plan.screws.length > 0 && tableOf(study, screwRows(study)),
    'markups.mrk.json': markupsOf(study, findings),
    'plan.json': writePlanFile(study, paths),
  };
  const files: FolderFile[] = [
    ...Object.entries(texts).flatMap(([name, value]) =>
      value ? { name, kind: 'text' as const, value } : [],
    ),
    { name: 'report.json', kind: 'json', value: summaryOf(study) },
    ...solidFiles(study, warnings),
    ...sources.values(),
  ];
  return { files, warnings };
}
