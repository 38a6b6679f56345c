import { statfsSync } from 'node:fs';
import { Problem } from '../../core/problem.ts';
import { byteSize } from '../../core/wording.ts';

function freeBytes(folder: string): number {
  try {
    const { bavail, bsize, blocks } = statfsSync(folder);
    // Some network disks give no size at all.
    return blocks > 0 ? bavail * bsize : Infinity;
  } catch {
    return Infinity;
  }
}

/** Fails before the disk is filled, which would also keep an open project from storing edits. */
export function requireRoom(folder: string, bytes: number): void {
  const free = freeBytes(folder);
  if (bytes <= free) return;
  throw new Problem(
    `The disk of ${folder} has ${byteSize(free)} free, and ${byteSize(bytes)} more must fit.`,
    'Free some space, then try again.',
  );
}
