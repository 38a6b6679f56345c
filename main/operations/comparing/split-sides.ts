import { z } from 'zod';
import { countHalves, forEachHalf } from '../../../core/comparing/halves.ts';
import { splitTable } from '../../../core/comparing/sided-tables.ts';
import { expandIds, LABEL_FIELDS } from '../../../core/curation/fields.ts';
import { pairSides, SIDE_FIELDS } from '../../../core/curation/sides.ts';
import { copyToHold } from '../../../core/labels/atlas.ts';
import { lineage } from '../../../core/labels/hierarchy.ts';
import { parsePairs, partnersOf, sideInName, type Pair } from '../../../core/labels/pairs.ts';
import { runsOf } from '../../../core/labels/runs.ts';
import { sidesOfLabels } from '../../../core/labels/sides.ts';
import { labelsById, MAX_LABEL_ID, type LabelTable } from '../../../core/labels/table.ts';
import { Problem } from '../../../core/problem.ts';
import { counted } from '../../../core/wording.ts';
import { editResult } from '../label-edit.ts';
import { operation } from '../operation.ts';
import { pairsTable, suggestionOf } from '../pair-reports.ts';

/** The offset of the pairs that there are, if it is free, or else the next power of ten above all ids. */
function freeOffset(table: LabelTable, settled: readonly Pair[], ids: readonly number[]): number {
  const byId = labelsById(table);
  const [usual, ...unusual] = new Set(settled.map(([left, right]) => right - left));
  if (usual > 0 && unusual.length === 0 && !ids.some((id) => byId.has(id + usual))) return usual;
  const largest = table.labels.reduce((most, { id }) => Math.max(most, id), 0);
  return 10 ** Math.max(3, String(largest).length);
}

function requireFree(table: LabelTable, pairs: readonly Pair[]): void {
  const taken = new Set(table.labels.map(({ id }) => id));
  for (const [left, right] of pairs) {
    if (taken.has(right) || right < 1 || right > MAX_LABEL_ID) {
      throw new Problem(
        `The right side of label ${left} would get the id ${right}, which is ${taken.has(right) ? 'taken' : 'out of range'}.`,
        'Give another id offset (--offset), or pairs of ids (--pairs).',
      );
    }
    taken.add(right);
  }
}

export const labelsSplitSides = operation({
  id: 'labels.split-sides',
  title: 'Split into sides',
  summary:
    'Cut bilateral labels at the midline. The left keeps its id, and the right gets a new one.',
  group: 'Sides',
  inputs: { in: 'labels' },
  outputs: { in: 'labels' },
  parameters: z.object({ ...LABEL_FIELDS, ...SIDE_FIELDS }),
  run({ in: atlas }, { labels, protect, over, ...rules }) {
    const { grid, table } = atlas;
    const [runs, byId] = [runsOf(atlas.ids, grid.dims[0]), labelsById(table)];
    const { pairs: known, likely } = pairSides(atlas, rules, runs);
    const sides = sidesOfLabels(grid, runs, rules.midline);
    const linked = known.filter((pair) => pair.every((id) => byId.has(id)));
    // A rule that mostly links labels which lie on both sides has met taken ids, not partners.
    const apart = linked.filter((pair) => pair.some((id) => sides.get(id) !== null));
    const settled = 2 * apart.length > linked.length ? linked : apart;
    const partners = partnersOf(settled);
    const named = table.labels.flatMap(({ id, name }) => {
      const found = sideInName(name);
      return found?.certain ? { id, side: found.side } : [];
    });
    const sided = new Set([...partners.keys(), ...named.map(({ id }) => id)]);
    const onRight = new Set([
      ...settled.map(([, right]) => right),
      ...named.filter(({ side }) => side === 'right').map(({ id }) => id),
    ]);
    // A group with a protected part keeps both sides of it, so it stays whole too.
    const held = new Set(
      [...expandIds(table, protect)].flatMap((id) => lineage(byId, id).map((l) => l.id)),
    );
    const asked = labels.length > 0 ? [...expandIds(table, labels)] : [...byId.keys()];
    const whole = asked.filter((id) => !sided.has(id)).sort((a, b) => a - b);
    const chosen = whole.filter((id) => !held.has(id));

    const given = new Map(parsePairs(rules.pairs));
    const offset = rules.offset || freeOffset(table, settled, chosen);
    const pairs = chosen.map((id): Pair => [id, given.get(id) ?? id + offset]);
    requireFree(table, pairs);
    const rightIds = new Map(pairs);
    const ids = copyToHold(
      atlas.ids,
      pairs.reduce((most, [, id]) => Math.max(most, id), 0),
    );
    forEachHalf(grid, runs, rules.midline, (start, length, id, half) => {
      if (half !== 'left') ids.fill(rightIds.get(id) ?? id, start, start + length);
    });

    const halves = countHalves(grid, runs, rules.midline);
    const astride = chosen.reduce((sum, id) => sum + (halves.get(id)?.midline ?? 0), 0);
    const lines = [`Splits ${counted(pairs.length, 'label')}.`];
    const remarks = [
      [astride, `The right takes ${counted(astride, 'voxel')} on the midline.`],
      [
        asked.length - whole.length,
        `Passes over ${counted(asked.length - whole.length, 'label')} with a side already.`,
      ],
      [
        whole.length - chosen.length,
        `Protection keeps ${counted(whole.length - chosen.length, 'label')} whole.`,
      ],
    ] as const;
    lines.push(...remarks.flatMap(([count, line]) => (count > 0 ? line : [])));
    const warnings =
      likely === null
        ? []
        : [
            `The ids seem to differ by side already, by ${likely}. Set that offset to leave those labels as they are.`,
          ];
    const labelTable = splitTable(table, rightIds, onRight, partners);
    const report = {
      lines,
      warnings,
      table: pairsTable(labelTable, pairs),
      suggestion: suggestionOf(likely),
    };
    return editResult(
      atlas,
      { ids, labelTable, own: new Set(chosen), data: { pairs }, ...report },
      { protect, over },
    );
  },
});
