import { basename } from 'node:path';
import type { Listing } from '../../core/api/library.ts';
import { factsOf, ROLES, withPaths } from '../../core/library/roles.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { listed } from '../../core/wording.ts';
import { canRead } from '../files/scope.ts';
import { factsOfLayout, publishedAs, type Layout } from '../files/template-layout.ts';
import { relativeTo } from './adding.ts';
import { listEntries, type Entry } from './entries.ts';
import { layoutOfEntry } from './finding.ts';

export function listingOfLayout(folder: string, layout: Layout, entry?: Entry): Listing {
  return {
    name: entry?.name ?? layout.name,
    published: publishedAs(layout)?.name ?? null,
    ...factsOfLayout(layout, entry),
    folder,
    isOwn: entry?.isOwn ?? false,
    variants: layout.variants?.map((path) => basename(path)) ?? [],
    files: withPaths(layout.files, (path) => relativeTo(folder, path)).sort(
      (a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role),
    ),
    problem: null,
  };
}

/** It reads no voxels. A template that cannot be used is listed with the reason. */
export async function listingOf(entry: Entry): Promise<Listing> {
  const { name, folder, isOwn } = entry;
  try {
    const layout = await layoutOfEntry(entry);
    const gone = layout.files.flatMap(({ file }) => (canRead(layout.scope, file) ? [] : file));
    if (gone.length === 0 && layout.files.length > 0) return listingOfLayout(folder, layout, entry);
    const missing = listed(gone.map((path) => basename(path))) || 'its files';
    throw new Problem(
      `${name}: ${folder} no longer holds ${missing}.`,
      'Remove it and add it again.',
    );
  } catch (error) {
    const rest = { published: null, variants: [], files: [], problem: messageOf(error) };
    return { name, ...factsOf(entry), folder, isOwn, ...rest };
  }
}

export function listTemplates(): Promise<Listing[]> {
  return Promise.all(listEntries().map(listingOf));
}
