import type { Database } from 'better-sqlite3';
import { LABEL_TOOLS } from '../../core/curation/tools/index.ts';
import type { Patch } from '../../core/labels/patch.ts';
import type { HandEdits } from '../../core/provenance/record.ts';
import { readChange } from '../project/changes.ts';
import { sql } from '../project/statements.ts';
import { readWriters } from '../project/writers.ts';

/** A journal row that holds an operation's record. */
export interface OperationRow {
  revision: number;
  title: string;
  author: string;
  time: number;
  /** Null where it restores an earlier version. */
  provenance: string | null;
}

const POINTER_TOOLS = new Map(
  LABEL_TOOLS.filter(({ group }) => group === 'Pointer').map(({ id, title }) => [id, title]),
);
const STROKES = new Map([
  ['Paint', 'Brush'],
  ['Erase', 'Eraser'],
]);

/**
 * Undo is a stack, so the edits below one that stands have stood ever since. What a layer was like at
 * such an edit is therefore told by the earlier edits that stand today.
 */
const STANDS = `revision NOT IN (SELECT target FROM journal WHERE action IN ('undo', 'redo')
  GROUP BY target HAVING sum(action = 'undo') > sum(action = 'redo'))`;

const COLUMNS = 'revision, title, author, time, provenance';

/** Hand edits are many, so they are counted here and never leave the database. */
const EDITS = `
  WITH writers AS MATERIALIZED (
    SELECT value ->> 'version' AS version, value ->> 'first' AS since, value ->> 'last' AS until
    FROM json_each(@writers)
  )
  SELECT ${COLUMNS}, operation, version, byHand, max(paints) AS paints,
    count(*) AS edits, min(time) AS first, max(time) AS last
  FROM (
    SELECT *, iif(operation IS NULL, title NOT GLOB 'Restore *',
      operation IN (SELECT value FROM json_each(@tools))) AS byHand,
      coalesce((SELECT version FROM writers WHERE revision BETWEEN since AND until), '') AS version
    FROM (
      SELECT ${COLUMNS}, paints,
        CASE WHEN json_valid(provenance) THEN provenance ->> 'operation' END AS operation
      FROM (
        SELECT revision, max(kind = 'voxels') AS paints FROM changes
        WHERE layer = @layer AND kind IN ('voxels', 'labels') AND revision < @before
        GROUP BY revision
      ) JOIN journal USING (revision) WHERE ${STANDS}
    )
  )
  GROUP BY author, title, operation, version, CASE WHEN NOT byHand THEN revision END
  ORDER BY min(revision)`;

interface Group extends OperationRow, Omit<HandEdits, 'tool'> {
  operation: string | null;
  byHand: number;
  paints: number;
}

/** An edit without a record is known by its title's verb. */
function toolOf({ operation, title, paints }: Group): string {
  const [verb] = title.split(' ');
  const tool = POINTER_TOOLS.get(operation ?? '') ?? STROKES.get(verb);
  return tool ?? (paints ? verb : 'Label table');
}

/** What changed a layer's voxels or labels before a revision, and is not undone. */
export function editsOf(
  db: Database,
  layer: number,
  before: number,
): { operations: OperationRow[]; handEdits: HandEdits[] } {
  const tools = JSON.stringify([...POINTER_TOOLS.keys()]);
  const writers = JSON.stringify(readWriters(db));
  const groups = sql<[object], Group>(db, EDITS).all({ layer, before, tools, writers });
  const handEdits = groups
    .filter(({ byHand }) => byHand)
    .map((group) => {
      const { author, version, edits, first, last } = group;
      return { author, tool: toolOf(group), version, edits, first, last };
    });
  return { operations: groups.filter(({ byHand }) => !byHand), handEdits };
}

/** The changes to a layer's voxels that are not undone, the earliest first. */
export function standingPatches(db: Database, layer: number): Patch[] {
  const query = `SELECT body FROM changes WHERE layer = ? AND kind = 'voxels' AND ${STANDS}
    ORDER BY revision, position`;
  return sql<[number], Uint8Array>(db, query)
    .pluck()
    .all(layer)
    .map((body) => readChange(db, layer, 'voxels', body))
    .flatMap((change) => (change.kind === 'voxels' ? [change.patch] : []));
}

/** The edit that first made a layer present, if an operation did. An opened layer was added before any. */
export function makingOf(db: Database, layer: number): OperationRow | undefined {
  const query = `SELECT ${COLUMNS} FROM journal WHERE provenance IS NOT NULL
    AND revision = (SELECT min(revision) FROM changes WHERE layer = @layer AND kind = 'presence')
    AND NOT EXISTS (SELECT 1 FROM journal WHERE action = 'add' AND target = @layer)`;
  return sql<[object], OperationRow>(db, query).get({ layer });
}

/** The edits that accepted or removed an alignment, earliest first. */
export function alignmentEdits(db: Database): Omit<OperationRow, 'provenance'>[] {
  const query = `SELECT revision, title, author, time FROM journal
    WHERE revision IN (SELECT revision FROM changes WHERE kind = 'alignment') ORDER BY revision`;
  return sql<[], OperationRow>(db, query).all();
}
