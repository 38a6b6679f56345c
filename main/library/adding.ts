import { existsSync, renameSync } from 'node:fs';
import { basename, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { factsOf, FACTS, isT1, requireSingleRoles, UNKNOWN } from '../../core/library/roles.ts';
import { withPaths, type Description, type TemplateFile } from '../../core/library/roles.ts';
import { Problem } from '../../core/problem.ts';
import { writeBytes } from '../files/atomic.ts';
import { concerning } from '../files/errors.ts';
import { readPoints } from '../files/points.ts';
import { ANY_FILE, canRead, requireWithin, type Scope } from '../files/scope.ts';
import { publishedAs, unwrapped, type Layout } from '../files/template-layout.ts';
import { readLayout } from '../files/templates.ts';
import { readSpace } from '../files/volumes.ts';
import { ENTRY_FILE, OWN_FILES, placeOf, plainName, requireEntry } from './entries.ts';
import type { Entry, EntryRecord } from './entries.ts';
import { describedLayout, widened } from './finding.ts';
import { install, withStaging } from './folders.ts';

export interface Addition extends Partial<Description> {
  scope?: Scope;
  /** The folder is the library's to keep, as one from `withStaging` is. It is moved in, and goes with the entry. */
  own?: boolean;
  /** The name to take if neither the user nor the files give one. */
  fallbackName?: string;
}

const LONGEST_NAME = 80;

/** Its roles follow from its folder, whenever that is read. */
export const isRecognised = (layout: Layout): boolean =>
  !!(layout.stated ?? layout.variants ?? publishedAs(layout));

export function relativeTo(folder: string, path: string): string {
  const below = relative(folder, path);
  return below.split(sep)[0] === '..' || isAbsolute(below) ? path : below.replaceAll(sep, '/');
}

export function suggestedName(layout: Layout, fallback: string): string {
  const isItsOwn = layout.stated ?? layout.variants?.length === 0;
  return plainName((isItsOwn ? layout.name : publishedAs(layout)?.name) ?? fallback);
}

function nameIsTaken(name: string): Problem {
  const cause = `${name}: The library has a template of that name.`;
  return new Problem(cause, 'Give this one another name, or remove that one first.');
}

export function requireFreeName(name: string): void {
  const isPlain = plainName(name) === name.normalize('NFC') && !name.startsWith('-');
  if (!name || !isPlain || name.length > LONGEST_NAME) {
    throw new Problem(
      `"${name}" cannot be a template's name.`,
      `Use up to ${LONGEST_NAME} characters that a file's name could have.`,
    );
  }
  if (existsSync(placeOf(name))) throw nameIsTaken(name);
}

/** The files that reading the volumes does not try. */
async function checkTheRest(scope: Scope, files: TemplateFile[]): Promise<void> {
  for (const { role, file } of files) {
    if (role === 'landmarks') await readPoints(scope, file);
    if (role === 'brain') await readSpace(scope, file);
    if (role === 'surface' && !canRead(scope, file))
      throw new Problem(`${file}: There is no such surface.`, 'Check the path.');
  }
}

/** Reads the template through, and only then makes it an entry. A user's folder stays where it is. */
export async function addToLibrary(
  given: string,
  { scope: outer = ANY_FILE, own = false, fallbackName, files = [], ...said }: Addition = {},
): Promise<{ entry: Entry; notes: string[]; warnings: string[] }> {
  const folder = resolve(given);
  if (!own) requireWithin(outer, folder);
  const scope = await concerning(given, () => (own ? widened(outer.roots, folder) : outer));
  // A file may be named from the top of an archive, or from the folder that the archive wraps.
  const bases = [folder, await concerning(given, () => unwrapped(scope, folder)), '.'];
  const located = withPaths(files, (file) => {
    const paths = bases.map((base) => resolve(base, file));
    return paths.find((path) => canRead(scope, path)) ?? paths[0];
  });
  requireSingleRoles(files);
  const layout = await describedLayout(scope, folder, { files: located });
  const name = said.name?.trim() ?? suggestedName(layout, fallbackName ?? basename(folder));
  requireFreeName(name);
  const { roles, notes, warnings } = await readLayout(scope, given, layout);
  await checkTheRest(scope, roles);

  // Guesses are kept as they are now, so that a file saved beside them later changes nothing.
  const kept = isRecognised(layout) && !located.some(isT1) ? located : roles;
  const facts = factsOf(said);
  const record: EntryRecord = {
    earbarEntry: 1,
    name,
    ...Object.fromEntries(FACTS.flatMap((f) => (facts[f] === UNKNOWN ? [] : [[f, facts[f]]]))),
    folder: own ? OWN_FILES : folder,
    reach: outer.roots,
    files: withPaths(kept, (path) => relativeTo(folder, path)),
  };
  await withStaging(async (staged) => {
    await writeBytes(join(staged, ENTRY_FILE), `${JSON.stringify(record, null, 2)}\n`);
    const isIn = await concerning(placeOf(name), () => {
      if (own) renameSync(folder, join(staged, OWN_FILES));
      return install(staged, placeOf(name));
    });
    if (!isIn) throw nameIsTaken(name);
  });
  const ofReading = notes.filter((note) => !layout.notes.includes(note));
  return { entry: requireEntry(name), notes: ofReading, warnings };
}
