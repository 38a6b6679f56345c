import type { Database, Statement } from 'better-sqlite3';

const prepared = new WeakMap<Database, Map<string, Statement>>();

/** Compiles a query once for each connection. Compiling would be a good part of a stroke's cost. */
export function sql<Parameters extends unknown[], Row = unknown>(
  db: Database,
  query: string,
): Statement<Parameters, Row> {
  const known = prepared.get(db) ?? new Map<string, Statement>();
  const statement = known.get(query) ?? db.prepare(query);
  prepared.set(db, known.set(query, statement));
  return statement as unknown as Statement<Parameters, Row>;
}
