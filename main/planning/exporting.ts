import { existsSync } from 'node:fs';
import type { Request, Responses } from '../../core/api/contract.ts';
import { ESTIMATED } from '../../core/planning/cautions.ts';
import { markupsOf } from '../../core/planning/export/markups.ts';
import { solidOf } from '../../core/planning/export/solids.ts';
import { depthRows, gridRows, tableOf, trajectoryRows } from '../../core/planning/export/tables.ts';
import { chosenFindings, type Study } from '../../core/planning/study.ts';
import { refuseToReplace } from '../files/atomic.ts';
import { leftoversIn, wasUsed } from '../files/leftovers.ts';
import { pendingFiles, writePending, type Content } from '../files/output-kinds.ts';
import { requireWithin, type Scope } from '../files/scope.ts';
import { planFolder, sheetHtml } from './folder.ts';
import { unpackStudy, type PackedStudy } from './from-project.ts';

const ROWS = { table: trajectoryRows, depths: depthRows, grid: gridRows };

type Wish = Omit<Request<'exportPlan'>, 'job' | 'plan'>;

export interface SheetDrawing {
  packed: PackedStudy;
  trajectory?: string;
}

export interface PlanWriting extends Wish {
  packed: PackedStudy;
  scope: Scope;
  /** The project and the files that it was made from. */
  sources: string[];
  /** What the desktop will write afterwards, which must be free too. */
  further: string[];
}

export function drawSheet({ packed, trajectory }: SheetDrawing): string {
  return sheetHtml(unpackStudy(packed), trajectory);
}

function contentOf(study: Study, what: Exclude<Wish['what'], 'folder'>, wish: Wish): Content {
  if (what === 'sheet') return { kind: 'text', value: sheetHtml(study, wish.trajectory) };
  if (what === 'chamber' || what === 'skull' || what === 'patch')
    return { kind: 'mesh', value: solidOf(study, what, wish) };
  const findings = chosenFindings(study, wish.trajectory);
  const value =
    what === 'markups' ? markupsOf(study, findings) : tableOf(study, ROWS[what](study, findings));
  return { kind: 'text', value };
}

/** Nothing is written unless all of it may be. */
export async function writePlan(request: PlanWriting): Promise<Responses['exportPlan']> {
  const { what, path, replace, scope, sources, further } = request;
  const study = unpackStudy(request.packed);
  const folder = what === 'folder' ? planFolder(study) : null;
  const files =
    what === 'folder'
      ? pendingFiles('folder', path, folder?.files, true)
      : pendingFiles('any', path, contentOf(study, what, request), true);
  const written = [...further, ...files.flatMap(({ paths }) => paths)];
  for (const each of written) requireWithin(scope, each);
  refuseToReplace(sources, written);
  const existing = replace ? [] : written.filter(existsSync);
  if (existing.length > 0) return { existing };
  const isUsed = !!folder && wasUsed(path);
  const ofFiles = await writePending(files);
  const warnings = [
    ...study.stale,
    ...(study.plan.skull?.estimate ? [ESTIMATED] : []),
    ...(folder?.warnings ?? []),
    ...ofFiles,
    ...(isUsed ? leftoversIn(path, written) : []),
  ];
  return { written, warnings };
}
