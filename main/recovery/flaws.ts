import { statSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { frameSizes } from '../../core/project/descriptions.ts';
import { counted, listed } from '../../core/wording.ts';
import { lastRevision } from '../project/journal.ts';
import { storedRow } from '../project/layers.ts';
import { FORMAT, formatOf } from '../project/schema.ts';
import { tablesOf } from '../project/structure.ts';
import { disputes } from './disputes.ts';
import { replayHistory } from './replaying.ts';
import { damagedFrames, damagedRows, flawIn, flawInWarps, layersInUse } from './rows.ts';
import { holdingsOf, layerTitle } from './wording.ts';

/** A file, its arrays and its history up to these sizes are checked in full as it opens. */
const SMALL_FILE = 1 << 20;
const SMALL_ARRAYS = 1 << 24;
const FEW_STEPS = 32;
/** Beyond this, the pages of the bulky tables are left until they are read. */
const LARGE_FILE = 1 << 26;
const BULKY = ['blobs', 'warps', 'changes', 'checkpoints'];
const SLIGHT = ['settings', 'layers', 'templates', 'alignments', 'plans'];
const MOST_ALIKE = 5;

const idsIn = (db: Database, table: string): number[] =>
  db.prepare<[], number>(`SELECT id FROM ${table}`).pluck().all();

/** Of one table, or of the whole file. */
function isIntact(db: Database, pragma: string, table?: string): boolean {
  let verdict: unknown;
  flawIn(() => (verdict = db.pragma(`main.${pragma}(${table ?? 1})`, { simple: true })));
  return verdict === 'ok';
}

function pageFlaws(db: Database, pragma: string, tables?: string[]): string[] {
  if (!tables && isIntact(db, pragma)) return [];
  const broken = (tables ?? tablesOf(db)).filter((table) => !isIntact(db, pragma, table));
  if (broken[0]) return [`The parts of the file that hold ${holdingsOf(broken)} are damaged.`];
  return tables ? [] : ["The file's list of free pages is damaged."];
}

function rowFlaws(db: Database, table: string): string[] {
  const flaws = [...new Set(damagedRows(db, table).map(({ flaw }) => flaw))];
  const more = flaws.splice(MOST_ALIKE).length;
  return more > 0
    ? [...flaws, `There ${more > 1 ? 'are' : 'is'} ${more} more of that kind.`]
    : flaws;
}

function strayRows(db: Database): string[] {
  const query = `SELECT "table", parent, count(*) FROM pragma_foreign_key_check GROUP BY 1, 2`;
  const groups = db.prepare<[], [string, string, number]>(query).raw().all();
  return groups.map(
    ([table, parent, count]) =>
      `"${parent}" lacks what is named by ${counted(count, 'row')} of "${table}".`,
  );
}

function frameFlaws(db: Database, layer: number): string[] {
  const frames = damagedFrames(db, layer).map((n) => n + 1);
  if (frames.length === 0) return [];
  return [`The data of ${layerTitle(db, layer)} is missing or damaged (array ${listed(frames)}).`];
}

function historyFlaws(db: Database): string[] {
  const replay = replayHistory(db);
  if (replay.flaw) return [replay.flaw];
  return [...disputes(db, replay)].map(
    ({ subject }) => `${subject}: not what the history leads to.`,
  );
}

/** A part that cannot even be read is one flaw, and the other parts are still looked at. */
function guarded(find: () => string[]): string[] {
  let found: string[] = [];
  const flaw = flawIn(() => (found = find()));
  return flaw ? [flaw] : found;
}

/** All that can be told to be wrong. It reads every byte. */
export function allFlaws(db: Database): string[] {
  const flaws = [
    () => pageFlaws(db, 'integrity_check'),
    ...tablesOf(db).map((table) => () => rowFlaws(db, table)),
    () => strayRows(db),
    () => layersInUse(db).flatMap((id) => guarded(() => frameFlaws(db, id))),
    () => idsIn(db, 'alignments').flatMap((id) => flawInWarps(db, id) ?? []),
    () => historyFlaws(db),
  ].flatMap(guarded);
  return [...new Set(flaws)];
}

function arrayBytes(db: Database): number {
  const rows = idsIn(db, 'layers').flatMap((id) => storedRow(db, id) ?? []);
  return rows.flatMap(({ described }) => frameSizes(described)).reduce((sum, n) => sum + n, 0);
}

/** What is found in the time that opening has. A migration writes, so it waits for the whole check. */
export function flawAtOpening(db: Database): string | undefined {
  const { size } = statSync(db.name);
  return guarded(() => {
    if (
      formatOf(db) < FORMAT ||
      (size <= SMALL_FILE && lastRevision(db) <= FEW_STEPS && arrayBytes(db) <= SMALL_ARRAYS)
    )
      return allFlaws(db);
    const tables = size > LARGE_FILE ? tablesOf(db).filter((t) => !BULKY.includes(t)) : undefined;
    const flaws = pageFlaws(db, 'quick_check', tables);
    return flaws[0] ? flaws : SLIGHT.flatMap((table) => rowFlaws(db, table));
  })[0];
}
