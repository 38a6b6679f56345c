import type { Report } from '../../core/api/operation.ts';
import type { Pair } from '../../core/labels/pairs.ts';
import { labelNamer, type LabelTable } from '../../core/labels/table.ts';

/** Offers an offset that the ids seem to follow. None is applied unasked. */
export function suggestionOf(offset: number | null): Report['suggestion'] {
  return offset === null ? undefined : { text: `Pair by offset ${offset}`, parameters: { offset } };
}

export function pairsTable(table: LabelTable, pairs: readonly Pair[]): Report['table'] {
  const nameOf = labelNamer(table);
  const rows = pairs.map((pair) => pair.map((id) => `${id} ${nameOf(id)}`));
  return rows.length > 0 ? { columns: ['Left', 'Right'], rows } : undefined;
}
