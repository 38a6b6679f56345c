import type { Report } from '../../core/api/operation.ts';
import { obey, rulesOf, type RuleParameters } from '../../core/curation/rules.ts';
import type { Atlas, LabelArray } from '../../core/labels/atlas.ts';
import { applyPatch, changedVoxels, diffLabels, invertPatch } from '../../core/labels/patch.ts';
import type { LabelTable } from '../../core/labels/table.ts';
import { counted } from '../../core/wording.ts';
import type { Result } from './operation.ts';

export interface WantedEdit extends Partial<Report> {
  /** A new array, which is changed further. */
  ids: LabelArray;
  labelTable?: LabelTable;
  /** The labels that the edit is about, which may hand on voxels whatever the paint-over rule. */
  own?: ReadonlySet<number>;
  /** Further fields for --json. */
  data?: object;
}

/** Takes back what locks and the paint-over rule forbid, in place. */
function obeyInPlace(
  { ids: before, table }: Atlas,
  ids: LabelArray,
  parameters: RuleParameters,
  own?: ReadonlySet<number>,
): { changed: number; lines: string[] } {
  const wanted = diffLabels(before, ids);
  const { patch, lines } = obey(wanted, rulesOf(table, parameters), own);
  if (lines.length > 0) applyPatch(applyPatch(ids, invertPatch(wanted)), patch);
  return { changed: changedVoxels(patch), lines };
}

/** The result of an operation that edits its input `in`, as far as the rules allow. */
export function editResult(
  before: Atlas,
  { ids, labelTable = before.table, own, data, lines = [], warnings = [], ...rest }: WantedEdit,
  parameters: RuleParameters,
): Result<{ in: Atlas }> {
  const { changed, lines: held } = obeyInPlace(before, ids, parameters, own);
  return {
    outputs: { in: { grid: before.grid, header: before.header, ids, table: labelTable } },
    data: { changedVoxels: changed, ...data },
    report: {
      ...rest,
      lines: [`Changes ${counted(changed, 'voxel')}.`, ...lines, ...held],
      warnings,
    },
  };
}
