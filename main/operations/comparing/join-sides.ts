import { z } from 'zod';
import { joinTable } from '../../../core/comparing/sided-tables.ts';
import { expandIds, LABEL_FIELDS } from '../../../core/curation/fields.ts';
import { pairSides, SIDE_FIELDS } from '../../../core/curation/sides.ts';
import { copyToHold } from '../../../core/labels/atlas.ts';
import { fillRuns, runsOf } from '../../../core/labels/runs.ts';
import { labelsById } from '../../../core/labels/table.ts';
import { counted } from '../../../core/wording.ts';
import { editResult } from '../label-edit.ts';
import { operation } from '../operation.ts';
import { pairsTable, suggestionOf } from '../pair-reports.ts';

export const labelsJoinSides = operation({
  id: 'labels.join-sides',
  title: 'Join sides',
  summary: 'Make one bilateral label of each pair of left and right labels. It keeps the left id.',
  group: 'Sides',
  inputs: { in: 'labels' },
  outputs: { in: 'labels' },
  parameters: z.object({ ...LABEL_FIELDS, ...SIDE_FIELDS }),
  run({ in: atlas }, { labels, protect, over, ...rules }) {
    const runs = runsOf(atlas.ids, atlas.grid.dims[0]);
    const { pairs: known, table, warnings, likely } = pairSides(atlas, rules, runs);
    const [chosen, held] = [labels, protect].map((ids) => expandIds(atlas.table, ids));
    const byId = labelsById(atlas.table);
    const asked = known.filter(
      (pair) => byId.has(pair[1]) && (labels.length === 0 || pair.some((id) => chosen.has(id))),
    );
    const pairs = asked.filter((pair) => !pair.some((id) => held.has(id)));

    const leftIds = new Map(pairs.map(([left, right]) => [right, left]));
    const largest = pairs.reduce((most, [id]) => Math.max(most, id), 0);
    const joined = { ...runs, ids: runs.ids.map((id) => leftIds.get(id) ?? id) };
    const ids = fillRuns(copyToHold(atlas.ids, largest), joined);
    // Pairing names every partner that is missing, and only those that take over a label are wanted.
    const own = new Set(pairs.flat());
    const wanted = table.labels.filter(({ id }) => byId.has(id) || own.has(id));
    const labelTable = joinTable({ ...table, labels: wanted }, pairs);

    const lines = [`Joins ${counted(pairs.length, 'pair')}.`];
    if (asked.length > pairs.length) {
      lines.push(`Protection keeps ${counted(asked.length - pairs.length, 'pair')} apart.`);
    }
    if (asked.length === 0 && likely === null) {
      warnings.push(
        'No ids are paired. Name the labels left and right, or give an id offset or pairs.',
      );
    }
    const report = {
      lines,
      warnings,
      table: pairsTable(table, pairs),
      suggestion: suggestionOf(likely),
    };
    return editResult(
      atlas,
      { ids, labelTable, own, data: { pairs }, ...report },
      { protect, over },
    );
  },
});
