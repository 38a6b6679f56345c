import { expandIds } from '../curation/fields.ts';
import type { Census } from '../labels/census.ts';
import { childrenById, depthOf, lineage, withDescendants } from '../labels/hierarchy.ts';
import { freeId, labelsById, mergeLabels, MOST_LEVELS } from '../labels/table.ts';
import type { Label, LabelTable } from '../labels/table.ts';
import { Problem } from '../problem.ts';
import { listed } from '../wording.ts';

/** A table, with what decides how it may be rearranged. */
export interface Tree {
  table: LabelTable;
  census: Census;
  protectedIds: ReadonlySet<number>;
}

export interface Arrangement {
  title: string;
  table: LabelTable;
  /** The label to go on with. */
  id: number;
  /** What follows besides. */
  lines: string[];
}

/** The labels in the order given, without those that lie inside another of them. */
export function outermost(table: LabelTable, ids: readonly number[]): Label[] {
  expandIds(table, ids);
  const byId = labelsById(table);
  const tops = ids.flatMap((id) => lineage(byId, id).find((above) => ids.includes(above.id)) ?? []);
  return [...new Set(tops)];
}

export function requireUnlocked({ table, protectedIds }: Tree, ids: Iterable<number>): void {
  const byId = labelsById(table);
  const locked = [...ids].find((id) => protectedIds.has(id));
  if (locked) throw new Problem(`${byId.get(locked)?.name} is locked.`, 'Unlock it first.');
}

const namesOf = (labels: readonly Label[]): string =>
  listed(
    labels.map(({ name }) => name),
    2,
  );

/** Parts keep their level where they can, and otherwise follow their group down. */
function placed(
  table: LabelTable,
  labels: readonly Label[],
  parent: number,
  level: number,
): LabelTable {
  const children = childrenById(table);
  const lowered = (label: Label): Label[] => [
    label,
    ...(children.get(label.id) ?? []).flatMap((part) =>
      part.level > label.level ? [] : lowered({ ...part, level: label.level + 1 }),
    ),
  ];
  const updates = labels.flatMap((label) => lowered({ ...label, parent, level }));
  const next = mergeLabels(table, updates);
  if (next.levels <= MOST_LEVELS) return next;
  throw new Problem(`That needs more than ${MOST_LEVELS} levels.`, 'Ungroup some labels first.');
}

/** What an edit of the tree does beyond what was asked. */
export function consequences(
  { table, census }: Pick<Tree, 'table' | 'census'>,
  next: LabelTable,
  filled = 0,
): string[] {
  const [before, after] = [childrenById(table), childrenById(next)];
  const emptied = next.labels.filter(
    ({ id }) => before.has(id) && !after.has(id) && !census.has(id) && id !== filled,
  );
  const deeper = depthOf(next) > depthOf(table);
  return [
    ...(deeper ? [`The hierarchy now has ${depthOf(next)} levels.`] : []),
    ...(emptied.length > 0 ? [`Nothing is left in ${namesOf(emptied)}.`] : []),
  ];
}

function arrangement(tree: Tree, title: string, id: number, table: LabelTable): Arrangement {
  return { title, id, table, lines: consequences(tree, table) };
}

/** A label with voxels and no parts is a region. Parts would leave it voxels that are in none. */
export function canHoldParts({ table, census }: Tree, id: number): boolean {
  return !census.has(id) || table.labels.some(({ parent }) => parent === id);
}

/** Gives labels another parent, or none for 0. They start at the level of their new siblings. */
export function moveLabels(tree: Tree, ids: readonly number[], into: number): Arrangement {
  const { table } = tree;
  const labels = outermost(table, ids);
  const parent = into ? outermost(table, [into])[0] : undefined;
  if (withDescendants(table, ids).has(into)) {
    throw new Problem(`${parent?.name} cannot go inside itself.`, 'Choose another group.');
  }
  if (!canHoldParts(tree, into)) {
    throw new Problem(`${parent?.name} is a region, not a group.`, 'Group or merge them instead.');
  }
  requireUnlocked(tree, [...ids, into]);
  const level = parent ? (childrenById(table).get(into)?.[0].level ?? parent.level + 1) : 1;
  const title = `Move ${namesOf(labels)} ${parent ? `into ${parent.name}` : 'to the top'}`;
  return arrangement(tree, title, labels[0].id, placed(table, labels, into, level));
}

/** Puts labels into a new group, inside the smallest one that holds them all. */
export function groupLabels(tree: Tree, ids: readonly number[], name?: string): Arrangement {
  const [{ table }, byId] = [tree, labelsById(tree.table)];
  const labels = outermost(table, ids);
  requireUnlocked(tree, ids);
  const [first, ...others] = labels.map(({ id }) => lineage(byId, id));
  const fork = first.find((above) => others.some((line) => !line.includes(above))) ?? labels[0];
  const [id, { parent, level }] = [freeId(table), fork];
  const wider = mergeLabels(table, [{ id, name: name || `Group ${id}`, parent, level }]);
  return arrangement(tree, `Group ${namesOf(labels)}`, id, placed(wider, labels, id, level + 1));
}

function groupOf(tree: Tree, id: number): [group: Label, parts: Label[]] {
  const [[group], parts] = [outermost(tree.table, [id]), childrenById(tree.table).get(id)];
  if (!parts) throw new Problem(`${group.name} has no parts.`, 'Choose a group.');
  requireUnlocked(tree, [id]);
  return [group, parts];
}

/** The parts take the group's place. It stays beside them only if it has voxels of its own. */
export function ungroup(tree: Tree, id: number): Arrangement {
  const [{ name, parent, level }, parts] = groupOf(tree, id);
  const { levels, labels } = placed(tree.table, parts, parent, level);
  const kept = labels.filter((label) => label.id !== id || tree.census.has(id));
  return arrangement(tree, `Ungroup ${name}`, parts[0].id, { levels, labels: kept });
}

/** Sets the level at which a group gives way to its parts. */
export function partFrom(tree: Tree, id: number, level: number): Arrangement {
  const [group, parts] = groupOf(tree, id);
  if (level <= group.level) {
    throw new Problem(
      `${group.name} starts at level ${group.level}, so its parts cannot start at ${level}.`,
      'Give a finer level.',
    );
  }
  const title = `Divide ${group.name} from level ${level}`;
  return arrangement(tree, title, id, placed(tree.table, parts, id, level));
}
