import { readdirSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { isAbsoluteName, partsOf } from './members.ts';

const LONGEST_CHAIN = 8;

export interface Link {
  place: string;
  target: string;
  kind: 'hard' | 'symbolic';
}

/** The place below the folder that a link names. Null if it leads out, or to what holds the link. */
function aimOf({ place, target, kind }: Link): string | null {
  const aim = posix.join(kind === 'hard' ? '.' : posix.dirname(place), ...partsOf(target));
  const isUnfit = isAbsoluteName(target) || target.includes('\0') || aim === '.';
  return isUnfit || `${place}/`.startsWith(`${aim}/`) || aim.split('/')[0] === '..' ? null : aim;
}

function foldersAbove(place: string): string[] {
  return place.split('/').map((_, n, parts) => parts.slice(0, n).join('/'));
}

/**
 * Has `copy` put what each link names in its place. So no link is ever on the disk, for a later
 * member to be written through. Returns those that lead out, nowhere or in a circle.
 */
export function replaceLinks(
  folder: string,
  links: readonly Link[],
  copy: (from: string, to: string, size: number) => void,
): Link[] {
  const copyAll = (from: string, to: string): boolean => {
    const found = statSync(join(folder, from), { throwIfNoEntry: false });
    if (found?.isFile()) copy(from, to, found.size);
    else if (found) {
      for (const name of readdirSync(join(folder, from)))
        copyAll(`${from}/${name}`, `${to}/${name}`);
    }
    return found !== undefined;
  };
  let left = [...links];
  for (let round = 0; round < 2 * LONGEST_CHAIN; round++) {
    // A folder waits for the links in it, but not for ever, as one may lead nowhere.
    const awaited = round < LONGEST_CHAIN ? left.filter(aimOf) : [];
    const unfinished = new Set(awaited.flatMap(({ place }) => foldersAbove(place)));
    left = left.filter((link) => {
      const aim = aimOf(link);
      return aim === null || unfinished.has(aim) || !copyAll(aim, link.place);
    });
  }
  return left;
}
