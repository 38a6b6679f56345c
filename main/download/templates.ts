import { mkdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { CANCELLED } from '../../core/api/contract.ts';
import type { Offer } from '../../core/api/downloading.ts';
import type { Added } from '../../core/api/library.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { byteSize } from '../../core/wording.ts';
import { concerning } from '../files/errors.ts';
import type { Pool } from '../jobs/pool.ts';
import { requireFreeName } from '../library/adding.ts';
import { findEntry } from '../library/entries.ts';
import { libraryFolder, withStaging } from '../library/folders.ts';
import { takeLock } from '../project/lock.ts';
import { fetchFile } from './fetching.ts';
import { packageNamed, PACKAGES, sourceOf, type Overrides, type Source } from './packages.ts';
import { PartialFile } from './partial.ts';
import { routeTo } from './proxy.ts';

const PROGRESS_INTERVAL_MS = 100;

export interface Wish extends Overrides {
  id: string;
  /** What the library will call it. */
  name?: string;
}

export interface Following {
  signal: AbortSignal;
  /** A fraction of 0 is unknown. */
  onProgress: (fraction: number, note: string) => void;
  /** Hears where the file comes from, and of each new try. */
  onNews?: (text: string) => void;
}

const partialOf = (source: Source): PartialFile =>
  new PartialFile(join(libraryFolder(), 'downloads'), source);

const usualName = ({ file }: Source): string => basename(file, '.tgz');

export function listOffers(): Offer[] {
  return PACKAGES.map(({ id, title, file }) => {
    const source = sourceOf(id);
    const [route, keptBytes] = [routeTo(source.url), partialOf(source).size];
    return { id, title, file, route, keptBytes, isInLibrary: !!findEntry(usualName(source)) };
  });
}

function fetchPackage(
  source: Source,
  partial: PartialFile,
  { signal, onProgress, onNews }: Following,
): Promise<void> {
  let [fraction, shownAt] = [0, -Infinity];
  onNews?.(`Downloading ${source.file} from ${routeTo(source.url)}.`);
  return fetchFile(source, partial, {
    signal,
    onBytes(bytes, total) {
      if (bytes !== total && performance.now() - shownAt < PROGRESS_INTERVAL_MS) return;
      [fraction, shownAt] = [total ? bytes / total : 0, performance.now()];
      onProgress(fraction, byteSize(bytes) + (total ? ` of ${byteSize(total)}` : ''));
    },
    onRetry(reason) {
      onProgress(fraction, `${reason} Trying again.`);
      onNews?.(`${reason} Trying again.`);
    },
  });
}

async function addArchive(
  pool: Pool,
  path: string,
  name: string,
  { signal, onProgress }: Following,
): Promise<Added> {
  // A header in the package must not reach the user's other files.
  const scope = { roots: [realpathSync(dirname(path))], uploads: [] };
  try {
    return (await withStaging((staging) => {
      signal.throwIfAborted();
      return pool.run(
        'takeIn',
        { scope, path, staging, description: { name, files: [] } },
        { signal, onProgress: (fraction) => onProgress(fraction, 'Unpacking and checking') },
      );
    })) as Added;
  } catch (error) {
    throw signal.aborted
      ? new Problem(CANCELLED)
      : new Problem(messageOf(error), `The download is kept as ${path}.`);
  }
}

/** Fetches a package and makes it an entry. Nothing is unpacked before its checksum is right. */
export async function downloadTemplate(
  pool: Pool,
  wish: Wish,
  following: Following,
): Promise<Added> {
  const source = sourceOf(wish.id, wish);
  const [name, partial] = [wish.name?.trim() ?? usualName(source), partialOf(source)];
  requireFreeName(name);
  const release = await concerning(partial.folder, () => {
    mkdirSync(partial.folder, { recursive: true });
    return takeLock(partial.path);
  });
  if (!release)
    throw new Problem(`${source.file}: It is being downloaded already.`, 'Wait for that to end.');
  try {
    await fetchPackage(source, partial, following);
    const result = await addArchive(pool, partial.path, name, following);
    partial.discard();
    if (source.sha256 !== packageNamed(wish.id).sha256) {
      result.warnings.push(
        `${source.file} has the checksum that you gave, not the one that Earbar pins.`,
      );
    }
    return result;
  } finally {
    release();
  }
}
