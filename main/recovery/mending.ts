import type { Database } from 'better-sqlite3';
import type { Losses } from '../../core/api/recovery.ts';
import { Problem } from '../../core/problem.ts';
import { VOXELS_LOST } from '../../core/provenance/record.ts';
import { counted, listed } from '../../core/wording.ts';
import { PLACEHOLDER } from '../project/compacting.ts';
import { storeIdentity } from '../project/identity.ts';
import { writeItem } from '../project/items.ts';
import { restartJournal } from '../project/journal.ts';
import { emptyLayers, storedRow } from '../project/layers.ts';
import { readPlans } from '../project/plans.ts';
import { tablesOf } from '../project/structure.ts';
import { readVersions } from '../project/versions.ts';
import { freezeProvenance } from '../provenance/records.ts';
import { disputes } from './disputes.ts';
import { allFlaws } from './flaws.ts';
import { mendFrames, mendWarps } from './mending-arrays.ts';
import { mendChunks, mendLabels, rebuilt } from './mending-labels.ts';
import { replayHistory, type Replay } from './replaying.ts';
import { damagedRows, flawIn } from './rows.ts';
import { keyColumns, type Gaps } from './salvaging.ts';
import type { Value } from './trees.ts';
import { holdingsOf, layerTitle } from './wording.ts';

/** A new project that holds the salvaged rows, while it is made whole. */
export interface Mending extends Losses {
  db: Database;
  gaps: Gaps;
  replay: Replay;
  /** No step is missing or contradicts another, so the history knows better than a damaged row. */
  trustsHistory: boolean;
}

/** Their losses are told in other words, or cost nothing. */
const TOLD_APART = /^(layers|labels|chunks|frames|blobs|warps|plans|journal|changes|checkpoints)$/;

const numbers = (db: Database, query: string): number[] =>
  db.prepare<[], number>(query).pluck().all();

function dropDamagedRows(db: Database, gaps: Gaps, table: string): void {
  const keys = keyColumns(db, table).join();
  const remove = db.prepare<[number], Value[]>(
    `DELETE FROM ${table} WHERE rowid = ? RETURNING ${keys}`,
  );
  for (const { rowid } of damagedRows(db, table)) gaps[table].keys.push(...remove.raw().all(rowid));
}

/** Voxels cannot be placed without their grid. Gives the titles of the layers that are lost so. */
function dropLostLayers(db: Database, gaps: Gaps): Map<number, string> {
  dropDamagedRows(db, gaps, 'layers');
  const named = ['labels', 'chunks', 'frames', 'changes'].map((t) => `SELECT layer FROM ${t}`);
  const added = `SELECT target FROM journal WHERE action = 'add' AND target`;
  const all = [...numbers(db, [...named, added].join(' UNION ')), ...gaps.layers.keys.flat()];
  const ids = [...new Set(all.map(Number))].filter((id) => !storedRow(db, id));
  const titles = new Map(ids.map((id) => [id, layerTitle(db, id)]));
  emptyLayers(db, ids);
  const insert = db.prepare('INSERT INTO layers VALUES (?, 0, ?)');
  for (const id of ids) insert.run(id, JSON.stringify(PLACEHOLDER));
  if (numbers(db, 'SELECT id FROM layers').length > ids.length) return titles;
  throw new Problem(
    'Nothing can be recovered from it, as no layer is left whose grid is known.',
    'Go back to a backup, or copy it again.',
  );
}

function noteLoss(db: Database, layer: number): void {
  const update = `UPDATE layers SET description = json_insert(description, '$.warnings[#]', @text)
    WHERE id = @layer AND NOT instr(description, @text)`;
  db.prepare(update).run({ layer, text: VOXELS_LOST });
}

function mendPlans(mending: Mending): void {
  const { db, gaps, replay, lost } = mending;
  const stored = new Set(readPlans(db).map(({ id }) => id));
  const suspected = gaps.plans.uncounted ? [...replay.plans].filter(([, plan]) => plan) : [];
  for (const id of new Set([...gaps.plans.keys, ...suspected].map(([key]) => String(key)))) {
    if (stored.has(id)) continue;
    const plan = replay.plans.get(id);
    if (!plan) lost.push(`The plan with the id "${id}".`);
    else {
      writeItem(db, ['plans', id], Buffer.from(JSON.stringify(plan)));
      rebuilt(mending, `The plan "${plan.name}"`);
    }
  }
}

/** False if the history no longer leads to what is stored. */
function settleDisputes({ db, replay, trustsHistory, lost, restored }: Mending): boolean {
  for (const { subject, items } of [...disputes(db, replay)]) {
    if (!trustsHistory) {
      lost.push(`${subject}: kept as stored, which the damaged history does not bear out.`);
      continue;
    }
    for (const [item, value] of items) writeItem(db, item, value);
    if (items[0][0][0] !== 'alignments') restored.push(`${subject}, as far as edits had set that.`);
  }
  return !!disputes(db, replay).next().done;
}

function dropHistory({ db, lost, lostVoxels }: Mending): void {
  const names = readVersions(db).map(({ name }) => `"${name}"`);
  storeIdentity(db);
  flawIn(() => freezeProvenance(db));
  db.exec('DELETE FROM versions');
  restartJournal(db, `Recover from a damaged file${lostVoxels[0] ? ', with voxels lost' : ''}`);
  const versions = names[0] ? `, and the versions ${listed(names, 20)}` : '';
  lost.push(`The history, with undo and redo${versions}. Provenance may lack some steps.`);
}

/** Gives how many there were. */
function dropStrays(db: Database, table: string): number {
  const strays = `SELECT k.rowid FROM pragma_foreign_key_check('${table}') AS k`;
  return db.prepare(`DELETE FROM ${table} WHERE rowid IN (${strays})`).run().changes;
}

function tellOfGaps({ gaps, lost }: Mending): void {
  for (const [table, { keys }] of Object.entries(gaps)) {
    if (keys.length > 0 && !TOLD_APART.test(table))
      lost.push(`Of ${holdingsOf([table])}, ${counted(keys.length, 'record')}.`);
  }
  const unsure = Object.keys(gaps).filter((t) => gaps[t].uncounted && t !== 'checkpoints');
  if (unsure.length > 0)
    lost.push(`Perhaps more of ${holdingsOf(unsure)}: the pages that listed them are gone too.`);
}

/** Makes a sound project of salvaged rows, labels first, and says how it differs. */
export function mend(db: Database, gaps: Gaps): Losses {
  const layers = dropLostLayers(db, gaps);
  const lost = [...layers.values()].map(
    (title) => `All of ${title}, as its name and grid are gone.`,
  );
  for (const id of gaps.layers.earlier ?? []) {
    if (!layers.has(id))
      lost.push(
        `The last description of ${layerTitle(db, id)}. An earlier one with the same grid is used, so a removal may be undone.`,
      );
  }
  for (const table of tablesOf(db)) dropDamagedRows(db, gaps, table);
  const hasHoles = dropStrays(db, 'changes') + gaps.changes.keys.length + gaps.journal.keys.length;
  const replay = replayHistory(db);
  const isWhole = !replay.flaw && !hasHoles && layers.size === 0;
  const trustsHistory = isWhole && !gaps.journal.uncounted && !gaps.changes.uncounted;
  const losses: Losses = { lost, restored: [], lostVoxels: [] };
  const mending = { ...losses, db, gaps, replay, trustsHistory };
  for (const id of numbers(db, 'SELECT id FROM layers')) {
    if (storedRow(db, id)?.described.kind !== 'labels') continue;
    mendChunks(mending, id);
    mendLabels(mending, id);
  }
  for (const id of new Set(losses.lostVoxels.map(({ layer }) => layer))) noteLoss(db, id);
  mendPlans(mending);
  const keepsHistory = isWhole && settleDisputes(mending);
  // They only speed up the timeline, which writes them again.
  if (gaps.checkpoints.uncounted || gaps.checkpoints.keys[0]) db.exec('DELETE FROM checkpoints');
  mendFrames(mending);
  mendWarps(mending);
  if (!keepsHistory) dropHistory(mending);
  for (const table of tablesOf(db)) dropStrays(db, table);
  tellOfGaps(mending);
  lost.push(...allFlaws(db).map((flaw) => `Still damaged: ${flaw}`));
  return losses;
}
