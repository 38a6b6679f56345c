import type { StoredLabels } from '../api/comparing.ts';
import type { Grid } from '../geometry/grid.ts';
import { gridsDiffer, matchOfGrids, remarksOnGrid } from '../geometry/matching.ts';
import type { Atlas } from '../labels/atlas.ts';
import { reordered } from '../labels/reordering.ts';
import { defaultName } from '../labels/table.ts';
import { idsFromChunks } from '../project/chunks.ts';
import type { LabelLayer } from '../project/layer.ts';
import { sidesAreKnown } from '../volume.ts';

export type Labels = Pick<Atlas, 'ids' | 'table'>;

/** For a layer's id, the id of its partner in the other project, or null for none. */
export type Partners = ReadonlyMap<number, number | null>;

export const gridsFit = (a: LabelLayer, b: LabelLayer): boolean =>
  matchOfGrids(a.grid, b.grid) !== 'different';

function sharedNames(a: LabelLayer, b: LabelLayer): number {
  const names = new Set(a.table.labels.map(({ name }) => name));
  const shared = b.table.labels.filter(
    ({ id, name }) => name !== defaultName(id) && names.has(name),
  );
  return shared.length / Math.max(1, a.table.labels.length, b.table.labels.length);
}

/** An id alone says nothing, as two copies give the next one to whatever each opens. */
function likeness(a: LabelLayer, b: LabelLayer): number {
  if (a.name === b.name) return 2 + 2 * +gridsFit(a, b) + +(a.id === b.id);
  return gridsFit(a, b) ? sharedNames(a, b) : 0;
}

/** Pairs what the user has not: by name, then by grid and label names. Two lone layers are a pair. */
export function pairLayers(
  own: readonly LabelLayer[],
  others: readonly LabelLayer[],
  chosen: Partners = new Map(),
): Partners {
  const partners = new Map(chosen);
  const lone = own.length === 1 && others.length === 1;
  const candidates = own
    .flatMap((a) => others.map((b) => ({ a, b, score: likeness(a, b) })))
    .filter(({ score }) => score > 0 || lone)
    .sort((x, y) => y.score - x.score);
  for (const { a, b } of candidates) {
    if (!partners.has(a.id) && ![...partners.values()].includes(b.id)) partners.set(a.id, b.id);
  }
  return partners;
}

/** What must be said of a pair. `title` names the project that `other` is from. */
export function remarksOnPair(own: LabelLayer, other: LabelLayer, title: string): string[] {
  const name = `${other.name} of ${title}`;
  if (!gridsFit(own, other)) {
    const remedy = "Export it, open it here, and let the Atlas menu's Comparison resample it.";
    return [`${gridsDiffer(name, other.grid, own.grid)} ${remedy}`];
  }
  const doubt = `Only one of ${own.name} and ${name} says where left is, so they may be mirror images.`;
  return [
    ...remarksOnGrid(name, other.grid, own.grid, false),
    ...(sidesAreKnown(own.header) === sidesAreKnown(other.header) ? [] : [doubt]),
  ];
}

/** Stored labels in the order of a grid that fits theirs. */
export function labelsOn({ layer, chunks }: StoredLabels, grid: Grid = layer.grid): Labels {
  const ids = idsFromChunks(layer.grid, chunks);
  const same = matchOfGrids(layer.grid, grid) === 'same';
  return { table: layer.table, ids: same ? ids : reordered(ids, layer.grid, grid) };
}
