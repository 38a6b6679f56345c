import { readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type { Folder } from '../../core/api/contract.ts';
import { canRead, isWithin, requireWithin, type Scope } from './scope.ts';

/** What a browser's file dialog shows. The empty path is the first served folder. */
export function listFolder(scope: Scope, given: string): Folder {
  const roots = scope.roots ?? [process.cwd()];
  const path = resolve(roots[0], given);
  requireWithin(scope, path);
  const entries = readdirSync(path)
    .filter((name) => !name.startsWith('.') && canRead(scope, join(path, name)))
    .map((name) => {
      const status = statSync(join(path, name));
      return { name, path: join(path, name), isFolder: status.isDirectory(), bytes: status.size };
    })
    .sort(
      (a, b) => +b.isFolder - +a.isFolder || a.name.localeCompare(b.name, 'en', { numeric: true }),
    );
  const above = dirname(path);
  const parent = above !== path && isWithin(scope, above) ? above : null;
  return { path, parent, roots, separator: sep, entries };
}
