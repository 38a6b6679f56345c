import { Problem } from '../../../core/problem.ts';

export const AGAIN = 'Copy or download it again.';
export const REPACK = 'Unpack it with another program, and add the folder.';

/** Takes a file's bytes piece by piece. */
export type Filling = (piece: Uint8Array) => void;

/** What the reader of an archive tells, in the archive's order and with its unchecked names. */
export interface Receiver {
  /** Null if the file is not wanted. A reader gives no more than `size` bytes. */
  file(name: string, size: number): Filling | null;
  /** A hard link's target starts at the archive's top, a symbolic one's at the link's folder. */
  link(name: string, target: string, kind: 'hard' | 'symbolic'): void;
  other(name: string, kind: 'folder' | 'device'): void;
  /** Throws once the work is cancelled. */
  progress(fraction: number): void;
}

const DEEPEST = 64;
const JUNK = /^(__MACOSX|\.DS_Store|\._.*|Thumbs\.db)$/s;

/** Some Windows programs pack with backslashes. */
export function partsOf(name: string): string[] {
  return name.split(/[\\/]/).filter((part) => part !== '' && part !== '.');
}

export function isAbsoluteName(name: string): boolean {
  return /^([\\/]|[a-z]:)/i.test(name);
}

/** A name that cannot steer a terminal. */
export function quoted(name: string): string {
  return JSON.stringify(name.slice(0, 200)).replaceAll('\\\\', '\\');
}

/** Where a member goes below the folder. Null for the top itself, and for what a file manager left. */
export function placeOf(name: string): string | null {
  const parts = partsOf(name);
  if (isAbsoluteName(name) || parts.includes('..')) {
    throw new Problem(
      `It holds ${quoted(name)}, which would land outside its folder.`,
      'Get the archive from a source that you trust.',
    );
  }
  // On Windows a colon would name a hidden stream of another file.
  const unfit = process.platform === 'win32' ? /[\0:]/ : /\0/;
  if (parts.length > DEEPEST || unfit.test(name)) {
    throw new Problem(`It holds ${quoted(name)}, which cannot be a file's name here.`, REPACK);
  }
  return parts.length === 0 || parts.some((part) => JUNK.test(part)) ? null : parts.join('/');
}
