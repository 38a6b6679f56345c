import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import { isChunkOf } from '../../core/project/chunks.ts';
import { damage } from '../../core/project/damage.ts';
import { frameSizes, storedLabelsSchema } from '../../core/project/descriptions.ts';
import { viewSchema } from '../../core/project/view.ts';
import { planSchema } from '../../core/planning/plan.ts';
import { remarkSchema } from '../../core/review/remark.ts';
import { damageOf } from '../files/errors.ts';
import { alignmentOf, readWarps } from '../project/alignments.ts';
import { MOST_ITEM_BYTES } from '../project/checkpoints.ts';
import { itemSchema } from '../project/items.ts';
import { gridOf, readFrames, storedRow } from '../project/layers.ts';
import { meshOf } from '../project/piece-packing.ts';
import { templateOf, type TemplateRow } from '../project/templates.ts';
import { checked, checkedJson, inflateAtMost, inflateFrame } from '../project/untrusted.ts';
import { frozenRecords } from '../provenance/stored.ts';
import { layerTitle, placeOf } from './wording.ts';

/** Overwritten bytes, read as floats, are mostly far larger. */
const MOST_SHIFT_MM = 1e6;

/** What is damaged, or null if the work went through. */
export function flawIn(work: () => unknown): string | null {
  try {
    work();
    return null;
  } catch (error) {
    const cause = damageOf(error);
    if (cause === null) throw error;
    return cause;
  }
}

/** The item that a checkpoint kept, as `writeItem` takes it. */
export function readCheckpoint(db: Database, key: string, value: Uint8Array): Buffer {
  const what = 'A checkpoint of the history';
  const item = checkedJson(itemSchema, key, what);
  const bytes = inflateAtMost(value, MOST_ITEM_BYTES, what);
  if (item[0] === 'labels') checkedJson(storedLabelsSchema, bytes.toString(), what);
  if (item[0] === 'plans' && bytes.length > 0) checkedJson(planSchema, bytes.toString(), what);
  if (item[0] === 'chunks' && !isChunkOf(gridOf(db, item[1]), { index: item[2], runs: bytes }))
    throw damage(`${what} is damaged.`);
  return bytes;
}

type Described = { id: number; description: string };

/** Each throws if its row holds what no Earbar writes. A table without one is taken as it is. */
const ROW_CHECKS: Record<string, ((db: Database, row: never) => unknown) | undefined> = {
  settings: (_, { key, value }: { key: string; value: string }) =>
    key === 'view' && checkedJson(viewSchema, value, 'The view'),
  layers: (db, { id }: Described) => storedRow(db, id),
  labels: (db, row: { layer: number; id: number }) =>
    storedLabelsSchema.safeParse([row]).success ||
    checked(storedLabelsSchema.element, row, `Label ${row.id} of ${layerTitle(db, row.layer)}`),
  chunks(db, { layer, chunk: index, runs }: { layer: number; chunk: number; runs: Uint8Array }) {
    const grid = gridOf(db, layer);
    if (isChunkOf(grid, { index, runs })) return;
    throw damage(
      `The voxels of ${layerTitle(db, layer)} at ${placeOf(grid, [index])} are damaged.`,
    );
  },
  templates: (db, row: TemplateRow) => templateOf(db, row),
  alignments: (_, row: Described) => alignmentOf(row),
  plans: (_, { description }: Described) => checkedJson(planSchema, description, 'A plan'),
  remarks: (_, { event }: { event: string }) => checkedJson(remarkSchema, event, 'A remark'),
  origins: (db, { layer }: { layer: number }) => frozenRecords(db, layer),
  checkpoints: (db, { item, value }: { item: string; value: Uint8Array }) =>
    item && readCheckpoint(db, item, value),
};

export function damagedRows(db: Database, table: string): { rowid: number; flaw: string }[] {
  const [check, found] = [ROW_CHECKS[table], [] as { rowid: number; flaw: string }[]];
  if (!check) return found;
  const rows = db.prepare<[], { _row: number }>(`SELECT rowid AS _row, * FROM ${table}`);
  for (const row of rows.iterate()) {
    const flaw = flawIn(() => check(db, row as never));
    if (flaw) found.push({ rowid: row._row, flaw });
  }
  return found;
}

/** Those that are shown, or that undo or a template could show. A removed template's have no arrays. */
export function layersInUse(db: Database): number[] {
  const inTemplates = db
    .prepare<[], string[]>('SELECT images, companions FROM templates')
    .raw()
    .all()
    .flat()
    .flatMap((json) => checkedJson(z.array(z.number()), json, 'A template'));
  const query = `SELECT id FROM layers WHERE present OR id IN (SELECT layer FROM frames)
    OR id IN (SELECT layer FROM changes WHERE kind = 'presence')`;
  return [...new Set([...db.prepare<[], number>(query).pluck().all(), ...inTemplates])];
}

/** The numbers of a layer's arrays that are missing, or do not have their size and hash. */
export function damagedFrames(db: Database, layer: number): number[] {
  const described = storedRow(db, layer)?.described;
  const all = described ? [...frameSizes(described).keys()] : [];
  if (described?.kind === 'piece' && described.piece.kind === 'shape') {
    const frames = (): ReturnType<typeof readFrames> => readFrames(db, layer);
    return flawIn(() => meshOf(frames())) || frames().length === 0 ? all : [];
  }
  return all.filter((n) =>
    flawIn(() => {
      const [frame] = readFrames(db, layer, n);
      if (!frame) throw damage('It is missing.');
      inflateFrame(frame);
    }),
  );
}

export function flawInWarps(db: Database, alignment: number): string | null {
  return flawIn(() => {
    for (const { shiftsMm } of Object.values(readWarps(db, alignment) ?? {})) {
      if (shiftsMm.some((mm) => Math.abs(mm) > MOST_SHIFT_MM))
        throw damage(`A warp of alignment ${alignment} is overwritten.`);
    }
  });
}
