import type { Database } from 'better-sqlite3';
import { newLabel, labelIdSchema, type Label } from '../../core/labels/table.ts';
import { chunkBox } from '../../core/project/chunks.ts';
import { unpackVarints } from '../../core/project/varint.ts';
import { counted, listed } from '../../core/wording.ts';
import { writeItem, type Item } from '../project/items.ts';
import { gridOf, insertLabels, labelsOf, readChunks } from '../project/layers.ts';
import { relabelled, repainted } from './disputes.ts';
import type { Mending } from './mending.ts';
import { readCheckpoint } from './rows.ts';
import { layerTitle, placeOf } from './wording.ts';

const MOST_PLACES = 8;
const MOST_IDS = 50;

/** An item as it was before some edit. What the history did to it since then is known. */
function lastCheckpoint(db: Database, item: Item): Uint8Array | undefined {
  const query = 'SELECT value FROM checkpoints WHERE item = ? ORDER BY revision DESC LIMIT 1';
  const value = db.prepare<[string], Uint8Array>(query).pluck().get(JSON.stringify(item));
  return value && readCheckpoint(db, JSON.stringify(item), value);
}

const lostIn = ({ gaps }: Mending, table: string, layer: number): number[] =>
  gaps[table].keys.flatMap(([of, key]) => (of === layer && typeof key === 'number' ? key : []));

export function rebuilt({ trustsHistory, lost, restored }: Mending, what: string): void {
  if (trustsHistory) restored.push(`${what}, from the history.`);
  else
    lost.push(`${what}: rebuilt from a damaged history, so the last edits there may be missing.`);
}

export function mendChunks(mending: Mending, layer: number): void {
  const { db, gaps, replay, trustsHistory, lost, lostVoxels } = mending;
  const [grid, title, cubes] = [gridOf(db, layer), layerTitle(db, layer), replay.cubes.get(layer)];
  const stored = new Map(readChunks(db, layer).map(({ index, runs }) => [index, runs]));
  const named = new Set(lostIn(mending, 'chunks', layer));
  const suspected = trustsHistory || gaps.chunks.uncounted ? [...(cubes?.keys() ?? [])] : [];
  const [whole, gone, partly] = [[] as number[], [] as number[], new Set<number>()];
  for (const index of new Set([...named, ...suspected])) {
    const item: Item = ['chunks', layer, index];
    const [earlier, cube, own] = [lastCheckpoint(db, item), cubes?.get(index), stored.get(index)];
    const isOverruled = own && cube && earlier && trustsHistory && repainted(own, cube) !== own;
    if ((own && !isOverruled) || !chunkBox(grid, index)) continue;
    const base = earlier ?? new Uint8Array();
    const runs = cube ? repainted(base, cube) : base;
    writeItem(db, item, runs);
    if (runs.length > 0 || named.has(index)) (earlier ? whole : gone).push(index);
    if (!earlier && runs.length > 0) partly.add(index);
  }
  if (whole.length > 0) rebuilt(mending, `The voxels of ${title} within ${placeOf(grid, whole)}`);
  const but = (indices: number[]): string =>
    indices.some((index) => partly.has(index)) ? ', except those that edits had set' : '';
  const groups = gone.length > MOST_PLACES ? [gone] : gone.map((index) => [index]);
  for (const group of groups) {
    const where = group.length > 1 ? `in ${counted(group.length, 'cube')} within` : 'at';
    lost.push(`The voxels of ${title} ${where} ${placeOf(grid, group)}${but(group)}.`);
  }
  for (const box of gone.map((index) => chunkBox(grid, index)))
    if (box) lostVoxels.push({ layer, ...box });
}

function paintedIds(db: Database, layer: number): number[] {
  const idsOf = (runs: Uint8Array): Set<number> =>
    new Set(unpackVarints(runs).filter((_, n) => n % 3 === 2));
  return readChunks(db, layer).flatMap(({ runs }) => [...idsOf(runs)]);
}

/** A label that the history does not know keeps its voxels, under its number. */
export function mendLabels(mending: Mending, layer: number): void {
  const { db, gaps, replay, lost } = mending;
  const earlier = lastCheckpoint(db, ['labels', layer]);
  const base = earlier ? (JSON.parse(Buffer.from(earlier).toString()) as Label[]) : [];
  const known = new Map(relabelled(base, replay.labels.get(layer)).map((each) => [each.id, each]));
  const stored = new Set(labelsOf(db, layer).map(({ id }) => id));
  const suspected = gaps.labels.uncounted ? [...known.keys(), ...paintedIds(db, layer)] : [];
  const missing = [...new Set([...lostIn(mending, 'labels', layer), ...suspected])]
    .filter((id) => !stored.has(id) && labelIdSchema.safeParse(id).success)
    .sort((a, b) => a - b);
  insertLabels(
    db,
    layer,
    missing.map((id) => known.get(id) ?? newLabel(id)),
  );
  const [found, gone] = [true, false].map((is) => missing.filter((id) => known.has(id) === is));
  const of = (ids: number[]): string =>
    `The names, colours and parents in ${layerTitle(db, layer)} of label ${listed(ids, MOST_IDS)}`;
  if (found.length > 0) rebuilt(mending, of(found));
  if (gone.length > 0) lost.push(`${of(gone)}. Their voxels keep their numbers.`);
}
