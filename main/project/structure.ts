import Sqlite, { type Database } from 'better-sqlite3';
import { damage } from '../../core/project/damage.ts';
import { listed } from '../../core/wording.ts';
import { formatOf, migrate, MIGRATIONS } from './schema.ts';

/** Statistics that a database browser may leave behind do no harm. */
function objectsIn(db: Database): Map<string, string | null> {
  const query = `SELECT type || ' "' || name || '"', sql FROM main.sqlite_schema
    WHERE NOT (type = 'table' AND name IN ('sqlite_stat1', 'sqlite_stat4'))`;
  return new Map(db.prepare<[], [string, string | null]>(query).raw().all());
}

function objectsOf(format: number): ReturnType<typeof objectsIn> {
  const model = new Sqlite(':memory:');
  migrate(model, MIGRATIONS.slice(0, format));
  const objects = objectsIn(model);
  model.close();
  return objects;
}

/** A trigger, a view or a table's own clauses would run the sender's SQL with every query. */
export function requireOwnTables(db: Database): void {
  const format = formatOf(db);
  if (format < 1) throw damage(`It says it has format ${format}, which no project has.`);
  const [found, expected] = [objectsIn(db), objectsOf(format)];
  const strange = [...new Set([...found.keys(), ...expected.keys()])]
    .filter((name) => found.get(name) !== expected.get(name))
    .map((name) => {
      return `${name} is ${found.has(name) ? (expected.has(name) ? 'altered' : 'added') : 'gone'}`;
    });
  if (strange[0]) throw damage(`Its tables are not as Earbar wrote them: ${listed(strange, 3)}.`);
}

/** In SQLite's order. Each comes after those that it refers to, except that `blobs` may be last. */
export function tablesOf(db: Database): string[] {
  const query = `SELECT name FROM main.sqlite_schema
    WHERE type = 'table' AND name NOT LIKE 'sqlite%' ORDER BY rowid`;
  return db.prepare<[], string>(query).pluck().all();
}
