import type { Database } from 'better-sqlite3';
import { codeOf } from '../files/errors.ts';
import { tablesOf } from '../project/structure.ts';
import { freePages, type Pages } from './pages.ts';
import { Forest, TABLE_LEAF, type Cell, type Value } from './trees.ts';

/** What a table lacks. */
export interface Gap {
  /** The primary keys of the rows that are known to be lost. */
  keys: Value[][];
  /** Further rows may be lost, of which no trace is left. */
  uncounted: boolean;
  /** The ids of the rows of which only an earlier state was found. */
  earlier?: number[];
}
export type Gaps = Record<string, Gap>;

type Column = { name: string; type: string; notnull: number; pk: number };

export function keyColumns(db: Database, table: string): string[] {
  const query = 'SELECT name FROM pragma_table_info(?) WHERE pk ORDER BY pk';
  const names = db.prepare<[string], string>(query).pluck().all(table);
  return names.length > 0 ? names : ['rowid'];
}

function isOfType(value: Value, { type, notnull }: Column): boolean {
  if (value === null) return !notnull;
  if (typeof value === 'number') return type === 'REAL' || (type === 'INTEGER' && value % 1 === 0);
  return type === (typeof value === 'string' ? 'TEXT' : 'BLOB');
}

const isImage = (db: Database, layer: Value): boolean =>
  !!db.prepare(`SELECT 1 FROM layers WHERE id = ? AND description LIKE '%"voxelType"%'`).get(layer);

/** For a row that no table leads to any more, where the types of two tables would fit. */
const MARKS: Record<string, ((values: Value[], db: Database) => boolean) | undefined> = {
  settings: ([key]) => key === 'view' || key === 'identity' || key === 'writers',
  layers: ([, , json]) => String(json).includes('"sourcePath":'),
  extensions: ([layer], db) => isImage(db, layer),
  chunks: ([layer], db) => !isImage(db, layer),
  alignments: ([, , json]) => String(json).includes('"rigid":'),
  plans: ([, json]) => String(json).includes('"trajectories":'),
  remarks: ([, json]) => String(json).includes('"author":'),
};

interface Filler {
  fits: (values: Value[]) => boolean;
  /** False if the table does not take it. */
  insert: (cell: Cell) => boolean;
}

function fillerOf(db: Database, table: string): Filler {
  const columns = db.pragma(`table_info(${table})`) as Column[];
  const keys = columns.filter(({ pk }) => pk);
  // Such a key is the row's id, and its place in the record is empty.
  const alias = keys.length === 1 && keys[0].type === 'INTEGER' ? keys[0] : null;
  const others = columns.filter((column) => column !== alias);
  const statement = db.prepare(
    `INSERT OR IGNORE INTO ${table} (rowid, ${others.map(({ name }) => `"${name}"`).join()})
       VALUES (?${', ?'.repeat(others.length)})`,
  );
  return {
    fits: (values) =>
      values.length === columns.length &&
      columns.every((c, n) => (c === alias ? values[n] === null : isOfType(values[n], c))),
    insert({ rowid, values }) {
      if (!values || values.length < columns.length) return false;
      try {
        return statement.run(rowid, ...others.map((c) => values[columns.indexOf(c)])).changes > 0;
      } catch (error) {
        if (/^SQLITE_(CONSTRAINT|MISMATCH)/.test(codeOf(error))) return false;
        throw error;
      }
    },
  };
}

/** Fills a table from the leaves that lost their way to it. */
function adopt(db: Database, table: string, pages: Pages, forest: Forest, strays: number[]): void {
  const { fits, insert } = fillerOf(db, table);
  for (const page of strays.filter((each) => !forest.seen.has(each))) {
    const cells = [...new Forest(pages).cells(page, 'table')].filter((cell) => cell !== null);
    const values = cells.find((cell) => cell.values)?.values;
    if (!values || !fits(values) || MARKS[table]?.(values, db) === false) continue;
    forest.seen.add(page);
    cells.forEach(insert);
  }
}

/** Only for descriptions: an earlier one has the same grid, whereas earlier voxels would mislead. */
function adoptEarlierLayers(db: Database, remnants: Iterable<Cell>): number[] {
  const { fits, insert } = fillerOf(db, 'layers');
  return [...remnants]
    .filter(({ values }) => values && fits(values) && MARKS.layers?.(values, db))
    .filter(insert)
    .map(({ rowid }) => rowid);
}

/** Copies each row that can be read into the same table of a new project. Nothing else is copied. */
export function salvage(pages: Pages, db: Database): Gaps {
  const [forest, gaps] = [new Forest(pages), {} as Gaps];
  const listing = [...forest.cells(1, 'table')].map((cell) => cell?.values);
  const rootOf = (type: string, name: string): number =>
    Number(listing.find((row) => row?.[0] === type && row[1] === name)?.[3] ?? 0);
  const isListed = listing.length > 0 && listing.every(Boolean);
  const [failed, broken] = [new Map<string, number[]>(), new Set<string>()];
  for (const table of tablesOf(db)) {
    const [{ insert }, root, rowids] = [
      fillerOf(db, table),
      rootOf('table', table),
      [] as number[],
    ];
    failed.set(table, rowids);
    // An older format lacks the later tables.
    for (const cell of root || !isListed ? forest.cells(root, 'table') : []) {
      if (!cell) broken.add(table);
      else if (!insert(cell)) rowids.push(cell.rowid);
    }
  }
  const free = broken.size > 0 ? freePages(pages) : null;
  const strays = Array.from({ length: free ? pages.count : 0 }, (_, n) => n + 1).filter(
    (page) => !forest.seen.has(page) && !free?.has(page) && pages.read(page)?.[0] === TABLE_LEAF,
  );
  for (const [table, rowids] of failed) {
    if (broken.has(table)) adopt(db, table, pages, forest, strays);
    const earlier =
      table === 'layers' && broken.has(table)
        ? adoptEarlierLayers(db, forest.remnants(rootOf('table', table)))
        : [];
    // A table's index still has the keys of the rows that it lost.
    const [index, key] = [rootOf('index', `sqlite_autoindex_${table}_1`), keyColumns(db, table)];
    const entries = [...(index ? forest.cells(index, 'index') : [])].map((cell) =>
      cell?.values?.length === key.length + 1 ? cell.values.slice(0, -1) : null,
    );
    const has = db.prepare(
      `SELECT 1 FROM ${table} WHERE (${key.join()}) = (${key.map(() => '?').join()})`,
    );
    const isHurt = broken.has(table) || rowids.length > 0;
    gaps[table] = index
      ? {
          keys: entries.filter((entry): entry is Value[] => !!entry && !has.get(...entry)),
          uncounted: isHurt && entries.includes(null),
        }
      : { keys: rowids.map((rowid) => [rowid]), uncounted: broken.has(table), earlier };
  }
  return gaps;
}
