import { MOST_LEVELS } from '../../labels/table.ts';
import { Problem } from '../../problem.ts';
import { parseLabelId, type LabelEntry } from './entries.ts';

/** Whether each group's row is followed by that of its first part. */
function listsDepthFirst(entries: { lastLevel: number }[], levels: number[]): boolean {
  const finest = entries.reduce((most, { lastLevel }) => Math.max(most, lastLevel), 0);
  return entries.every(({ lastLevel }, n) =>
    lastLevel < finest ? levels[n + 1] === lastLevel + 1 : (levels[n + 1] ?? 1) <= levels[n],
  );
}

/**
 * CHARM_key_all.txt lists and numbers its tree depth first, so a label's parent is the nearest one
 * before it that ends one level above. An edited atlas keeps only the order of the rows, and a
 * sorted table only that of the ids. A table of one level lacks the parents, and stays flat.
 */
export function placeByLevels(
  entries: (LabelEntry & { lastLevel: number })[],
  levels: number[],
): LabelEntry[] {
  const order = [...entries.keys()];
  if (!listsDepthFirst(entries, levels)) order.sort((a, b) => entries[a].id - entries[b].id);
  const endingAt = new Map<number, number>([[0, 0]]);
  const placed = order.map((n) => {
    const { lastLevel, ...entry } = entries[n];
    const parent = endingAt.get(levels[n] - 1);
    for (const level of [...endingAt.keys()]) if (level >= levels[n]) endingAt.delete(level);
    endingAt.set(lastLevel, entry.id);
    return { entry, parent, level: levels[n] };
  });
  const whole = placed.every(({ parent }) => parent !== undefined);
  return placed.map(({ entry, parent, level }) => (whole ? { ...entry, parent, level } : entry));
}

/**
 * A parent is given by its id, name or abbreviation. A label starts one level below it, unless
 * `levels` says later. The table stays flat if it lacks a parent.
 */
export function placeByParents(
  entries: LabelEntry[],
  parents: string[],
  levels: number[],
  warnings: string[],
): LabelEntry[] {
  const byId = new Map(entries.map(({ id }, n) => [id, n]));
  const byName = new Map<string | undefined, number | undefined>();
  entries.forEach(({ name, abbreviation }, n) => {
    for (const word of new Set([name, abbreviation]))
      byName.set(word, byName.has(word) ? undefined : n);
  });
  const above = parents.map((cell) => {
    const id = parseLabelId(cell);
    if (id === 0 || /^([-−]1?|none|null|nan|na)?$/i.test(cell)) return -1;
    return id === null ? byName.get(cell) : byId.get(id);
  });
  if (above.includes(undefined)) {
    const lacking = parents[above.indexOf(undefined)];
    warnings.push(`No single row is the parent "${lacking}", so its hierarchy is not read.`);
  }
  if (above.includes(undefined) || above.every((n) => n === -1)) return entries;
  const levelOf = (n: number, steps: number): number => {
    const parent = above[n] ?? -1;
    if (steps > MOST_LEVELS) return Infinity;
    return parent < 0 ? 1 : Math.max(levels[n], levelOf(parent, steps + 1) + 1);
  };
  return entries.map((entry, n) => {
    const level = levelOf(n, 1);
    if (level <= MOST_LEVELS) return { ...entry, level, parent: entries[above[n] ?? -1]?.id ?? 0 };
    throw new Problem(
      `The parents of id ${entry.id} run in a circle, or deeper than ${MOST_LEVELS} levels.`,
      'Leave the parent of each topmost label empty.',
    );
  });
}
