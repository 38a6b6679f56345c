import { existsSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { z } from 'zod';
import { descriptionSchema } from '../../core/library/roles.ts';
import { Problem } from '../../core/problem.ts';
import { fileNameFor, stemOf } from '../../core/project/naming.ts';
import { listed, nearestWord } from '../../core/wording.ts';
import { libraryFolder, subfolders } from './folders.ts';

export const ENTRY_FILE = 'earbar-entry.json';
/** Within an entry's own folder, where the library keeps what it has unpacked. */
export const OWN_FILES = 'files';

const recordSchema = descriptionSchema.extend({
  earbarEntry: z.literal(1),
  name: z.string().min(1),
  /** The user's folder, or OWN_FILES. */
  folder: z.string(),
  /** The folders that whoever added it could reach, and so the limit of what it may read. */
  reach: z.array(z.string()).nullable(),
});
export type EntryRecord = z.infer<typeof recordSchema>;

export interface Entry extends EntryRecord {
  /** Its own folder in the library. */
  place: string;
  isOwn: boolean;
  /** Its record cannot be read. It can still be removed. */
  isDamaged: boolean;
}

const templatesFolder = (): string => join(libraryFolder(), 'templates');

export const plainName = (name: string): string =>
  stemOf(fileNameFor(name.trim().normalize('NFC'))).replace(/[. ]+$/, '');

/** Names that differ only in letter case are one, as on most disks. */
export function placeOf(name: string): string {
  return join(templatesFolder(), plainName(name).toLowerCase() || '_');
}

function entryAt(place: string): Entry | undefined {
  const path = join(place, ENTRY_FILE);
  try {
    const record = recordSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
    const [folder, isOwn] = [resolve(place, record.folder), record.folder === OWN_FILES];
    return { ...record, folder, place, isOwn, isDamaged: false };
  } catch {
    if (!existsSync(path)) return undefined;
    const record = { earbarEntry: 1 as const, name: basename(place), files: [], reach: [] };
    return { ...record, folder: place, place, isOwn: true, isDamaged: true };
  }
}

export function listEntries(): Entry[] {
  return subfolders(templatesFolder())
    .flatMap((place) => entryAt(place) ?? [])
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
}

export function findEntry(name: string): Entry | undefined {
  return plainName(name) === name.normalize('NFC') ? entryAt(placeOf(name)) : undefined;
}

export function namesOnOffer(typed: string): string {
  const names = listEntries().map(({ name }) => name);
  const meant = nearestWord(typed, names);
  if (meant) return `Did you mean ${meant}?`;
  return names.length > 0 ? `The library has ${listed(names, 10)}.` : 'The library is empty.';
}

export function requireEntry(name: string): Entry {
  const entry = findEntry(name);
  if (entry) return entry;
  throw new Problem(`${name}: The library has no such template.`, namesOnOffer(name));
}
