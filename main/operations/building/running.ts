import type { Report } from '../../../core/api/operation.ts';
import { halvesOf, joinHalves } from '../../../core/building/halves.ts';
import type { Step } from '../../../core/building/steps.ts';
import { expandIds, LABEL_FIELDS, MIDLINE_FIELD } from '../../../core/curation/fields.ts';
import type { RuleParameters } from '../../../core/curation/rules.ts';
import type { Atlas } from '../../../core/labels/atlas.ts';
import { changedVoxels, diffLabels } from '../../../core/labels/patch.ts';
import { runsOf } from '../../../core/labels/runs.ts';
import { labelNamer } from '../../../core/labels/table.ts';
import { Problem } from '../../../core/problem.ts';
import { reportProgress, type Context } from '../../../native/control.ts';
import { editResult } from '../label-edit.ts';
import type { Result } from '../operation.ts';

export const STEP_FIELDS = { ...LABEL_FIELDS, ...MIDLINE_FIELD };

export interface Plan {
  steps: Step[];
  mask?: Uint8Array;
  /** What was found in preparing the inputs. */
  notes?: Partial<Report>[];
  /** The labels before they were carried onto this grid, which may have lost some. */
  source?: Atlas;
}

const present = ({ grid, ids }: Atlas): Set<number> => new Set(runsOf(ids, grid.dims[0]).ids);

/** Runs steps in each hemisphere, as far as locks and the paint-over rule allow. */
export function runSteps(
  atlas: Atlas,
  { steps, mask = new Uint8Array(), notes = [], source = atlas }: Plan,
  parameters: RuleParameters & { labels: number[]; midline: number },
  context: Context,
): Result<{ in: Atlas }> {
  const { grid, table } = atlas;
  const [chosen, locked] = [parameters.labels, parameters.protect].map((n) => expandIds(table, n));
  const takesPart = (id: number): boolean => chosen.size === 0 || chosen.has(id);
  const own = [...present(source)].filter(takesPart);
  if (own.length === 0) {
    const cause = chosen.size > 0 ? 'The chosen labels have no voxels.' : 'It has no labels.';
    throw new Problem(cause, 'Check the volume.');
  }
  const halves = halvesOf(grid, atlas.ids, mask, parameters.midline);
  const work = { halves, table, takesPart, isUnlocked: (id: number) => !locked.has(id) };
  const done = steps.map((step, n) => {
    const earlier = halves.map(({ ids }) => ids.slice());
    const note = step.run(work);
    reportProgress(context.control, (n + 1) / steps.length);
    const changes = halves.map(({ ids }, side) => changedVoxels(diffLabels(earlier[side], ids)));
    return { note, step: step.title, changedVoxels: changes.reduce((a, b) => a + b) };
  });

  const all = [...notes, ...done.map(({ note }) => note)];
  const rows = done.map(({ step, changedVoxels }) => [step, changedVoxels]);
  const wanted = {
    ids: joinHalves(atlas.ids, halves),
    lines: all.flatMap(({ lines = [] }) => lines),
    warnings: all.flatMap(({ warnings = [] }) => warnings),
    table: steps.length > 1 ? { columns: ['Step', 'Voxels changed'], rows } : undefined,
  };
  const result = editResult(atlas, wanted, parameters);
  const [left, nameOf] = [present(result.outputs.in), labelNamer(table)];
  const harmed = all.flatMap((note) => note.harmed ?? []);
  const vanished = own.filter((id) => !left.has(id)).sort((a, b) => a - b);
  for (const id of vanished.filter((each) => !harmed.some((harm) => harm.id === each))) {
    harmed.push({ id, text: `${nameOf(id)} (${id}) vanishes` });
  }
  const counts = done.map(({ step, changedVoxels }) => ({ step, changedVoxels }));
  return {
    ...result,
    data: Object.assign({ steps: counts, vanished }, result.data),
    report: { ...result.report, harmed },
  };
}
