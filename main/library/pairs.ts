import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { PairListing } from '../../core/api/library.ts';
import { isT1 } from '../../core/library/roles.ts';
import { Problem } from '../../core/problem.ts';
import type { Transform } from '../../core/transform/transform.ts';
import { writeBytes } from '../files/atomic.ts';
import { concerning } from '../files/errors.ts';
import { writeTransform } from '../files/transform-folder.ts';
import { inputPaths } from '../files/volumes.ts';
import { findEntry, requireEntry, type Entry } from './entries.ts';
import { layoutOfEntry } from './finding.ts';
import { install, libraryFolder, subfolders, uninstall } from './folders.ts';

const PAIR_FILE = 'earbar-pair.json';

const pairSchema = z.object({
  moving: z.string(),
  fixed: z.string(),
  /** Of the two templates, as they were. */
  fingerprints: z.tuple([z.string(), z.string()]),
  made: z.string(),
  source: z.enum(['registered', 'imported']),
  doubts: z.array(z.string()),
  overlap: z.number(),
  landmarkErrorMm: z.number().nullable(),
});
type PairRecord = z.infer<typeof pairSchema>;
type Stored = PairRecord & { folder: string };

const pairsFolder = (): string => join(libraryFolder(), 'pairs');
const keyOf = ({ moving, fixed }: Pick<PairRecord, 'moving' | 'fixed'>): string =>
  [moving, fixed].sort().join('/');

/** The T1's bytes stand for the space. A new atlas or a moved folder changes nothing. */
export async function fingerprintOf(entry: Entry): Promise<string> {
  const hash = createHash('sha256');
  const { files } = await layoutOfEntry(entry);
  for (const path of new Set(files.filter(isT1).flatMap(({ file }) => inputPaths(file)))) {
    if (existsSync(path))
      for await (const piece of createReadStream(path)) hash.update(piece as Buffer);
  }
  return hash.digest('hex');
}

/** The oldest come first. */
function storedPairs(): Stored[] {
  const read = (folder: string): Stored[] => {
    try {
      const record = pairSchema.parse(JSON.parse(readFileSync(join(folder, PAIR_FILE), 'utf8')));
      return [{ ...record, folder }];
    } catch {
      return [];
    }
  };
  const age = ({ made, folder }: Stored): string => made + folder;
  return subfolders(pairsFolder())
    .flatMap(read)
    .sort((a, b) => (age(a) < age(b) ? -1 : 1));
}

/** Of two that join the same templates, the later counts. */
export async function listPairs(): Promise<PairListing[]> {
  const pairs = [...new Map(storedPairs().map((pair) => [keyOf(pair), pair])).values()];
  const now = new Map<string, string | null>();
  for (const name of new Set(pairs.flatMap(({ moving, fixed }) => [moving, fixed]))) {
    const entry = findEntry(name);
    now.set(name, entry ? await fingerprintOf(entry).catch(() => null) : null);
  }
  return pairs.map(({ fingerprints, ...pair }) => {
    const isStale = [pair.moving, pair.fixed].some((name, n) => now.get(name) !== fingerprints[n]);
    return { ...pair, isStale };
  });
}

/** An earlier pair of the two goes only once this one is whole. */
export async function keepPair(
  staging: string,
  record: PairRecord,
  transform: Transform,
): Promise<PairListing> {
  const [staged, folder] = [join(staging, 'pair'), join(pairsFolder(), randomUUID())];
  await writeTransform(staged, transform);
  await writeBytes(join(staged, PAIR_FILE), `${JSON.stringify(record, null, 2)}\n`);
  await concerning(folder, () => install(staged, folder));
  const same = storedPairs().filter((pair) => keyOf(pair) === keyOf(record));
  for (const earlier of same.slice(0, -1)) await uninstall(earlier.folder);
  const listing = pairSchema.omit({ fingerprints: true }).parse(record);
  return { ...listing, folder, isStale: false };
}

export async function removePair(one: string, other: string): Promise<void> {
  const [moving, fixed] = [one, other].map((name) => findEntry(name)?.name ?? name);
  const same = storedPairs().filter((pair) => keyOf(pair) === keyOf({ moving, fixed }));
  if (same.length === 0)
    throw new Problem(`${moving} and ${fixed} are no pair.`, 'See "earbar template pairs".');
  for (const { folder } of same) await uninstall(folder);
}

/** Its pairs go with it. Only what lies in the library's own folder is deleted. */
export async function removeFromLibrary(given: string): Promise<Entry> {
  const entry = requireEntry(given);
  await uninstall(entry.place);
  for (const { moving, fixed, folder } of storedPairs())
    if ([moving, fixed].some((name) => name.toLowerCase() === entry.name.toLowerCase()))
      await uninstall(folder);
  return entry;
}
