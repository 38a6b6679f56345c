import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import { IDENTITY } from '../../core/geometry/affine.ts';
import { diffLabels } from '../../core/labels/patch.ts';
import { labelsById, type Label } from '../../core/labels/table.ts';
import { EDGE, idsFromChunks, isChunkOf, patchChunk } from '../../core/project/chunks.ts';
import { listed } from '../../core/wording.ts';
import { readItem, type Item } from '../project/items.ts';
import { gridOf, labelsOf } from '../project/layers.ts';
import { readPlans } from '../project/plans.ts';
import type { Cube, Replay } from './replaying.ts';
import { layerTitle, placeOf } from './wording.ts';

/** Where what is stored is not what the history leads to. */
export interface Dispute {
  /** Such as `The plan "Recording"`. */
  subject: string;
  /** What the history makes of each. */
  items: [Item, Uint8Array][];
}

const json = (value: unknown): Uint8Array => Buffer.from(value ? JSON.stringify(value) : '');

/** A chunk with all that was painted in it laid over it. */
export function repainted(runs: Uint8Array, { ids, painted }: Cube): Uint8Array {
  const grid = { dims: [EDGE, EDGE, EDGE] as [number, number, number], affine: IDENTITY };
  const before = idsFromChunks(grid, [{ index: 0, runs }]);
  const after = ids.map((id, at) => (painted[at] ? id : before[at]));
  const patch = diffLabels(before, after);
  return patch.length > 0 ? (patchChunk(runs, patch) ?? runs) : runs;
}

export function relabelled(
  labels: Label[],
  edited: Map<number, Label | null> = new Map(),
): Label[] {
  const byId = new Map([...labelsById({ levels: 1, labels }), ...edited]);
  return [...byId.values()].filter((label) => label !== null).sort((a, b) => a.id - b.id);
}

export function* disputes(db: Database, replay: Replay): Generator<Dispute> {
  for (const [layer, cubes] of replay.cubes) {
    const [items, indices] = [[] as Dispute['items'], [] as number[]];
    for (const [index, cube] of cubes) {
      const stored = readItem(db, ['chunks', layer, index]);
      if (!isChunkOf(gridOf(db, layer), { index, runs: stored })) continue;
      const runs = repainted(stored, cube);
      if (runs === stored) continue;
      items.push([['chunks', layer, index], runs]);
      indices.push(index);
    }
    const place = items[0] && placeOf(gridOf(db, layer), indices);
    if (place) yield { subject: `The voxels of ${layerTitle(db, layer)} within ${place}`, items };
  }
  for (const [layer, edited] of replay.labels) {
    const labels = labelsOf(db, layer);
    const byId = labelsById({ levels: 1, labels });
    const ids = [...edited].flatMap(([id, label]) =>
      isDeepStrictEqual(byId.get(id) ?? null, label) ? [] : id,
    );
    if (ids.length === 0) continue;
    const subject = `The labels ${listed(ids)} of ${layerTitle(db, layer)}`;
    yield { subject, items: [[['labels', layer], json(relabelled(labels, edited))]] };
  }
  for (const [id, plan] of replay.plans) {
    const stored = readPlans(db).find((each) => each.id === id) ?? null;
    if (isDeepStrictEqual(stored, plan)) continue;
    yield { subject: `The plan "${(plan ?? stored)?.name}"`, items: [[['plans', id], json(plan)]] };
  }
  for (const table of ['layers', 'alignments'] as const) {
    const select = db.prepare(`SELECT present != 0 FROM ${table} WHERE id = ?`).pluck();
    for (const [id, present] of replay[table]) {
      if (select.get(id) === +present) continue;
      const subject = `The presence of ${table === 'layers' ? layerTitle(db, id) : `alignment ${id}`}`;
      yield { subject, items: [[[table, id], new Uint8Array(+present)]] };
    }
  }
}
