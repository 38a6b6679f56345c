import { newLabelArray, type Atlas, type LabelArray } from './atlas.ts';
import { runsOf } from './runs.ts';
import { labelsById, newLabel, type Label, type LabelTable } from './table.ts';

/** A label and its ancestors, coarsest first. An id the table lacks stands alone. */
export function lineage(byId: ReadonlyMap<number, Label>, id: number): Label[] {
  const line = [byId.get(id) ?? newLabel(id)];
  for (;;) {
    const parent = byId.get(line[0].parent);
    // Levels must fall on the way up, so a damaged table cannot make this loop for ever.
    if (!parent || parent.level >= line[0].level) return line;
    line.unshift(parent);
  }
}

export function labelAtLevel(byId: ReadonlyMap<number, Label>, id: number, level: number): Label {
  const line = lineage(byId, id);
  return line.findLast((label) => label.level <= level) ?? line[0];
}

/** The children of each label, with the roots under 0. */
export function childrenById(table: LabelTable): Map<number, Label[]> {
  const byId = labelsById(table);
  const children = new Map<number, Label[]>();
  for (const label of table.labels) {
    const parent = lineage(byId, label.id).at(-2)?.id ?? 0;
    if (!children.has(parent)) children.set(parent, []);
    children.get(parent)?.push(label);
  }
  return children;
}

/** The given ids and everything below them. */
export function withDescendants(table: LabelTable, ids: Iterable<number>): Set<number> {
  const children = childrenById(table);
  const all = new Set(ids);
  for (const id of all) for (const child of children.get(id) ?? []) all.add(child.id);
  return all;
}

/** Every label, each group followed by its parts. */
export function depthFirst(table: LabelTable): Label[] {
  const children = childrenById(table);
  const below = (id: number): Label[] =>
    (children.get(id) ?? []).flatMap((label) => [label, ...below(label.id)]);
  return below(0);
}

/** The finest level at which a label starts. Any beyond it are copies of it. */
export function depthOf({ labels }: LabelTable): number {
  return labels.reduce((most, { level }) => Math.max(most, level), 1);
}

/** The finest level at which a label still stands for itself. */
export function lastLevel(table: LabelTable, id: number): number {
  const children = table.labels.filter((label) => label.parent === id);
  return Math.min(table.levels, ...children.map((child) => child.level - 1));
}

export function deriveLevel(ids: LabelArray, table: LabelTable, level: number): LabelArray {
  if (level >= table.levels) return ids;
  const byId = labelsById(table);
  const coarse = new Map(table.labels.map(({ id }) => [id, labelAtLevel(byId, id, level).id]));
  const largest = [...coarse.values()].reduce((most, id) => Math.max(most, id), 0);
  const derived = newLabelArray(
    ids.length,
    Math.max(largest, 2 ** (8 * ids.BYTES_PER_ELEMENT) - 1),
  );
  let from = 0;
  let to = 0;
  for (let at = 0; at < ids.length; at++) {
    if (ids[at] === 0) continue;
    if (ids[at] !== from) {
      from = ids[at];
      to = coarse.get(from) ?? from;
    }
    derived[at] = to;
  }
  return derived;
}

export function levelNumbers(count: number): number[] {
  return Array.from({ length: count }, (_, n) => n + 1);
}

export function levelCount(atlas: Atlas): number {
  return atlas.storedLevels?.length ?? atlas.table.levels;
}

export function idsAtLevel(atlas: Atlas, level: number): LabelArray {
  return atlas.storedLevels?.[level - 1] ?? deriveLevel(atlas.ids, atlas.table, level);
}

export type Placement = Pick<Label, 'id' | 'parent' | 'level'>;

/**
 * Builds a tree from paths that give one id for each level, as the rows of a CHARM key table do.
 * Returns null if an id would need two places in it.
 */
export function placeByPaths(paths: Iterable<readonly number[]>): Placement[] | null {
  const placed = new Map<number, Placement>();
  for (const path of paths) {
    for (const [depth, id] of path.entries()) {
      const parent = path[depth - 1] ?? 0;
      if (id === parent) continue;
      const known = placed.get(id);
      if (known && (known.parent !== parent || known.level !== depth + 1)) return null;
      placed.set(id, { id, parent, level: depth + 1 });
    }
  }
  return [...placed.values()];
}

/** Reads the tree off a file's levels. Returns null unless the finest decides all the others. */
export function inferHierarchy(levels: readonly LabelArray[]): Placement[] | null {
  const runs = levels.map((ids) => runsOf(ids, ids.length));
  const { starts, lengths, ids: finest } = runs[runs.length - 1];
  const labelled = runs.map((each) => each.lengths.reduce((sum, length) => sum + length, 0));
  if (labelled.some((voxels) => voxels !== labelled[0])) return null;
  const paths = new Map<number, number[]>();
  for (let n = 0; n < starts.length; n++) {
    let path = paths.get(finest[n]);
    if (!path) paths.set(finest[n], (path = levels.map((ids) => ids[starts[n]])));
    for (let depth = 0; depth < levels.length - 1; depth++) {
      const ids = levels[depth];
      for (let at = starts[n]; at < starts[n] + lengths[n]; at++) {
        if (ids[at] !== path[depth] || ids[at] === 0) return null;
      }
    }
  }
  return placeByPaths(paths.values());
}
