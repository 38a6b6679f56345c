import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

/**
 * The Node that package.json pins. better-sqlite3 crashes Node 20.
 * @returns {string}
 */
export function pinnedNode() {
  const name = process.platform === 'win32' ? 'node.exe' : 'node';
  for (let folder = ROOT; folder !== dirname(folder); folder = dirname(folder)) {
    const path = join(folder, 'node_modules/node/bin', name);
    if (existsSync(path)) return path;
  }
  if (parseInt(process.versions.node, 10) >= 22) return process.execPath;
  throw new Error(
    'The "node" package did not install its binary. Run "npm rebuild node", or use Node 22 or newer.',
  );
}

/**
 * @param {string[]} names
 * @returns {string | undefined}
 */
export function findOnPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const ending = process.platform === 'win32' ? '.exe' : '';
  return names.flatMap((name) => folders.map((f) => join(f, name + ending))).find(existsSync);
}
