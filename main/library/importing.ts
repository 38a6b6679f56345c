import { statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Added, Survey } from '../../core/api/library.ts';
import { withPaths, type Description } from '../../core/library/roles.ts';
import { messageOf } from '../../core/problem.ts';
import { distinct } from '../../core/wording.ts';
import type { Context } from '../../native/control.ts';
import { concerning } from '../files/errors.ts';
import { requireWithin, type Scope } from '../files/scope.ts';
import { findLayout } from '../files/template-layout.ts';
import { filesBelow, isVolume } from '../files/template-names.ts';
import { readLayout } from '../files/templates.ts';
import { addToLibrary, isRecognised, relativeTo, requireFreeName } from './adding.ts';
import { suggestedName } from './adding.ts';
import { findEntry, listEntries, plainName } from './entries.ts';
import { widened } from './finding.ts';
import { listingOf } from './listing.ts';
import { unpack } from './unpacking.ts';

export interface Intake {
  scope: Scope;
  /** A folder or an archive. */
  path: string;
  /** From `withStaging`, on the thread that outlives a cancelled job. */
  staging: string;
  /** Without it, only a template that is recognised is added. */
  description?: Description;
}

const SURFACE = /\.(gii|stl|ply|obj|white|pial|inflated|surf)$/i;
const TEXT = /\.(txt|[ct]sv|fcsv|mrk\.json|niml|lt|lut|ctbl|label)$/i;

/** Null if the template needs no form. */
async function survey(scope: Scope, folder: string, fallback: string): Promise<Survey | null> {
  let [name, reason] = [plainName(fallback), "Earbar does not know this template's layout."];
  let guesses: Survey['guesses'] = [];
  try {
    const layout = await findLayout(scope, folder);
    name = suggestedName(layout, fallback);
    if (isRecognised(layout) && !findEntry(name)) return null;
    if (isRecognised(layout)) reason = `The library has a template named ${name} already.`;
    guesses = layout.files.filter(({ role }) => role !== 'other');
    guesses = await readLayout(scope, folder, layout).then(
      ({ roles }) => roles,
      () => guesses,
    );
  } catch (error) {
    reason = messageOf(error)
      .replace(`${folder}: `, '')
      .replace(/ Name the one to use .*/, '');
  }
  const paths = await concerning(folder, () => filesBelow(scope, folder));
  const below = (path: string): string => relativeTo(folder, path);
  const those = (fits: (path: string) => boolean): string[] => paths.filter(fits).map(below);
  return {
    name: distinct(name, new Set(listEntries().map((entry) => entry.name))),
    reason,
    volumes: those((path) => isVolume(scope, path)),
    surfaces: those((path) => SURFACE.test(path)),
    texts: those((path) => TEXT.test(path)),
    guesses: withPaths(guesses, below),
  };
}

/** Adds a folder or an archive to the library, or says what a form needs to ask. */
export async function takeIn(
  { scope, path, staging, description }: Intake,
  context: Context,
): Promise<Added | { survey: Survey }> {
  requireWithin(scope, path);
  if (description?.name !== undefined) requireFreeName(description.name.trim());
  const own = !(await concerning(path, () => statSync(path))).isDirectory();
  const folder = own ? join(staging, 'unpacked') : resolve(path);
  const unpacking = own ? await unpack(path, folder, context, scope) : [];
  const fallbackName = own
    ? basename(path).replace(/\.(zip|tgz|tar(\.gz)?)$/i, '')
    : basename(folder);
  const form =
    !description &&
    (await survey(own ? widened(scope.roots, folder) : scope, folder, fallbackName));
  if (form) return { survey: form };
  try {
    const { entry, notes, warnings } = await addToLibrary(folder, {
      ...description,
      scope,
      own,
      fallbackName,
    });
    return { added: await listingOf(entry), notes, warnings: [...unpacking, ...warnings] };
  } catch (error) {
    // The user knows the archive, not where it was unpacked.
    throw own ? new Error(messageOf(error).replaceAll(folder, path)) : error;
  }
}
