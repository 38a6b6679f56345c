import type { Database } from 'better-sqlite3';
import { Problem } from '../../core/problem.ts';
import { keyOf, sumHandEdits, type LayerRecord, type Step } from '../../core/provenance/record.ts';
import { sql } from '../project/statements.ts';
import { editsOf, makingOf } from './edits.ts';
import { stepsAt } from './steps.ts';
import { bareRecord, frozenRecords, hasLostVoxels } from './stored.ts';

const NOW = Number.MAX_SAFE_INTEGER;

const LOSS: Step = {
  ...{ operation: 'project.recover', title: 'Recovery from a damaged file, which lost voxels' },
  ...{ parameters: {}, inputs: [], files: [], version: '', author: '', time: 0 },
};

interface Traced {
  record: LayerRecord;
  /** The layers that its steps in the journal took, and when. */
  used: { id: number; before: number }[];
  /** What it was made from before the journal began. */
  inherited: LayerRecord[];
}

function trace(db: Database, id: number, before: number): Traced | null {
  const [frozen, ...inherited] = frozenRecords(db, id) as [LayerRecord?, ...LayerRecord[]];
  const start = frozen ?? bareRecord(db, id);
  if (!start) return null;
  const making = frozen ? undefined : makingOf(db, id);
  const { operations, handEdits } = editsOf(db, id, before);
  const rows = making
    ? [making, ...operations.filter(({ revision }) => revision !== making.revision)]
    : operations;
  const used: Traced['used'] = [];
  const steps = rows
    .flatMap((row) => stepsAt(db, row, id))
    .map(({ revision, ...step }) => {
      for (const input of step.inputs ?? []) used.push({ id: input.id, before: revision });
      return step;
    });
  if (hasLostVoxels(db, id) && !start.steps.some(({ operation }) => operation === LOSS.operation))
    steps.push(LOSS);
  const record: LayerRecord = {
    ...start,
    origin: making ? 'operation' : start.origin,
    steps: [...start.steps, ...steps],
    handEdits: sumHandEdits([...start.handEdits, ...handEdits]),
  };
  return { record, used, inherited };
}

/** A layer's record, then those of all that it was made from. Later edits to these are left out. */
export function recordsOf(db: Database, layer: number): LayerRecord[] {
  const traced = new Map<number, Traced>();
  const waiting = [{ id: layer, before: NOW }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    // The latest use comes first, so no layer is traced twice.
    const found = traced.has(next.id) ? null : trace(db, next.id, next.before);
    if (!found) continue;
    traced.set(next.id, found);
    for (const use of found.used) waiting.push(use);
    waiting.sort((a, b) => a.before - b.before || b.id - a.id);
  }
  if (traced.size === 0) throw new Problem(`The project has no layer ${layer}.`, 'Open it again.');
  const all = [...traced.values()];
  const records = new Map(all.map(({ record }) => [keyOf(record), record]));
  for (const record of all.flatMap(({ inherited }) => inherited))
    if (!records.has(keyOf(record))) records.set(keyOf(record), record);
  return [...records.values()];
}

/** Keeps what the journal tells of each layer. Call it just before the journal is emptied. */
export function freezeProvenance(db: Database): void {
  const ids = sql<[], number>(db, 'SELECT id FROM layers WHERE present').pluck().all();
  const frozen = ids.map((id) => [id, JSON.stringify(recordsOf(db, id))]);
  sql(db, 'DELETE FROM origins').run();
  for (const row of frozen) sql(db, 'INSERT INTO origins VALUES (?, ?)').run(...row);
}
