import type { Database } from 'better-sqlite3';
import { forEachRun } from '../../core/labels/patch.ts';
import type { Label } from '../../core/labels/table.ts';
import type { Plan } from '../../core/planning/plan.ts';
import { CHUNK_VOXELS, splitByChunk } from '../../core/project/chunks.ts';
import { damage } from '../../core/project/damage.ts';
import { provenanceSchema, type Change } from '../../core/project/edit.ts';
import { changesOf, type DatedRow } from '../project/journal.ts';
import { gridOf } from '../project/layers.ts';
import { checkedJson } from '../project/untrusted.ts';
import { flawIn } from './rows.ts';

/** The ids that edits left in a chunk, where `painted` is 1. */
export interface Cube {
  ids: Uint32Array;
  painted: Uint8Array;
}

/** What the history says of all that it ever changed. Null stands for what it removed. */
export interface Replay {
  /** The first step that is missing, unreadable, or does not follow from those before it. */
  flaw: string | null;
  /** By layer, then by chunk or by id. */
  cubes: Map<number, Map<number, Cube>>;
  labels: Map<number, Map<number, Label | null>>;
  plans: Map<string, Plan | null>;
  /** Whether each is present. */
  layers: Map<number, boolean>;
  alignments: Map<number, boolean>;
}

function entry<Value>(map: Map<number, Value>, key: number, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

const newCube = (): Cube => ({
  ids: new Uint32Array(CHUNK_VOXELS),
  painted: new Uint8Array(CHUNK_VOXELS),
});

/** False if the change replaces other voxels than earlier ones left. */
function follow(db: Database, replay: Replay, change: Change): boolean {
  let fits = true;
  if (change.kind === 'presence') replay.layers.set(change.layer, change.present);
  else if (change.kind === 'alignment') replay.alignments.set(change.alignment, change.present);
  else if (change.kind === 'plan')
    replay.plans.set((change.before ?? change.after)?.id ?? '', change.after);
  else if (change.kind === 'labels') {
    const labels = entry(replay.labels, change.layer, () => new Map<number, Label | null>());
    for (const { id } of change.before) labels.set(id, null);
    for (const label of change.after) labels.set(label.id, label);
  } else {
    const cubes = entry(replay.cubes, change.layer, () => new Map<number, Cube>());
    for (const [index, part] of splitByChunk(gridOf(db, change.layer), change.patch)) {
      const { ids, painted } = entry(cubes, index, newCube);
      forEachRun(part, (start, length, before, after) => {
        for (let at = start; at < start + length; at++) {
          if (painted[at] && ids[at] !== before) fits = false;
          ids[at] = after;
          painted[at] = 1;
        }
      });
    }
  }
  return fits;
}

/** The one row that a copy without history has, which changes nothing and may have any number. */
const isRestart = (row: DatedRow): boolean => row.action === 'edit' && row.undo_next === null;

function followRow(db: Database, replay: Replay, row: DatedRow): void {
  const { revision, action, undo_next, redo_next, provenance } = row;
  const [changes, what] = [changesOf(db, row), `Step ${revision} of the history`];
  const misfits = changes.filter((change) => !follow(db, replay, change));
  if (misfits.length > 0) throw damage(`${what} does not follow from the steps before it.`);
  const isStep = /^(edit|undo|redo)$/.test(action) && changes.length > 0;
  const isWhole = isStep || action === 'add' || isRestart(row);
  if (!isWhole || Math.max(undo_next ?? 0, redo_next ?? 0) > revision)
    throw damage(`${what} is damaged.`);
  if (provenance) checkedJson(provenanceSchema, provenance, what);
}

/** Goes through the journal from its start, and past whatever is wrong in it. */
export function replayHistory(db: Database): Replay {
  const replay: Replay = {
    flaw: null,
    cubes: new Map(),
    labels: new Map(),
    plans: new Map(),
    layers: new Map(),
    alignments: new Map(),
  };
  let next = 1;
  for (const row of db.prepare<[], DatedRow>('SELECT * FROM journal ORDER BY revision').iterate()) {
    if (row.revision !== next && !(next === 1 && isRestart(row)))
      replay.flaw ??= `Step ${next} of the history is missing.`;
    const flaw = flawIn(() => followRow(db, replay, row));
    replay.flaw ??= flaw;
    next = row.revision + 1;
  }
  return replay;
}
