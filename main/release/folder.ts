import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Problem } from '../../core/problem.ts';
import { CHECKSUMS, DESCRIPTION } from '../../core/release/describing.ts';
import { listed } from '../../core/wording.ts';
import type { Files } from './layer-files.ts';

/** What a file browser leaves in a folder that was only looked at. */
const LITTER = ['.DS_Store', 'Thumbs.db'];

function filesIn(folder: string, below = ''): string[] {
  return readdirSync(join(folder, below), { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory()) return filesIn(folder, `${below}${entry.name}/`);
    return LITTER.includes(entry.name) ? [] : below + entry.name;
  });
}

/** The files of the release that a folder holds. A folder that holds anything else is refused. */
export function earlierRelease(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const remedy = 'Give the release a folder of its own.';
  if (!statSync(folder).isDirectory()) throw new Problem('It is a file.', remedy);
  if (readdirSync(folder).every((name) => LITTER.includes(name))) return [];
  const textOf = (name: string): string =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : '';
  if (!textOf(DESCRIPTION).includes('"Name": "Earbar"'))
    throw new Problem('It is neither empty nor an earlier release.', remedy);
  const lines = textOf(CHECKSUMS).split('\n');
  const own = new Set([CHECKSUMS, ...lines.map((line) => line.replace(/^\w+ {2}/, ''))]);
  const files = filesIn(folder);
  const others = files.filter((name) => !own.has(name));
  if (others.length === 0) return files.map((name) => join(folder, name));
  throw new Problem(`Besides an earlier release it holds ${listed(others)}.`, remedy);
}

/** Fills a folder beside it and then swaps the two, so that the folder is never half a release. */
export function writeFolder(given: string, files: Files): void {
  const folder = existsSync(given) ? realpathSync(given) : resolve(given);
  const beside = join(dirname(folder), `.earbar-${randomUUID()}`);
  const [fresh, old] = [`${beside}.part`, `${beside}.old`];
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(fresh, name)), { recursive: true });
      writeFileSync(join(fresh, name), content);
    }
    if (existsSync(folder)) renameSync(folder, old);
    renameSync(fresh, folder);
  } catch (error) {
    if (existsSync(old)) renameSync(old, folder);
    rmSync(fresh, { recursive: true, force: true });
    throw error;
  }
  rmSync(old, { recursive: true, force: true });
}
