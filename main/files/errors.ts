import { about, messageOf, Problem } from '../../core/problem.ts';
import { damage, damageIn } from '../../core/project/damage.ts';

const AGAIN = 'Copy or download it again.';
const FULL = new Problem('The disk is full.', 'Free some space, then try again.');
const DENIED = new Problem('Permission is denied.', 'Check the rights of the file and its folder.');
const MISSING = new Problem('There is no such file or folder.', 'Check the path.');

/** By the start of the code that Node, zlib or SQLite gives. */
const KNOWN: Record<string, Problem> = {
  ENOENT: MISSING,
  ENOTDIR: MISSING,
  EISDIR: new Problem('It is a folder.', 'Name a file inside it.'),
  EEXIST: new Problem('A folder in its path is a file.', 'Choose another folder.'),
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: new Problem('The disk is read-only.', 'Choose another place.'),
  ENAMETOOLONG: new Problem('The name is too long.', 'Choose a shorter one.'),
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: FULL,
  Z_BUF_ERROR: new Problem('The file is cut off.', AGAIN),
  Z_DATA_ERROR: new Problem('Its compressed data is damaged.', AGAIN),
  SQLITE_FULL: FULL,
  SQLITE_IOERR: new Problem('The disk failed to answer.', 'Check that it is there and not full.'),
  SQLITE_CORRUPT: damage('The project is cut off or damaged.'),
  SQLITE_NOTADB: damage('The start of the project is damaged.'),
  SQLITE_READONLY: DENIED,
  SQLITE_CANTOPEN: new Problem('It cannot be opened.', 'Check the folder and its rights.'),
};

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

function inUsersWords(error: unknown): unknown {
  const known = Object.keys(KNOWN).find((start) => codeOf(error).startsWith(start));
  return known ? KNOWN[known] : error;
}

/** A failure in the user's words, with the file it concerns in front. */
export function problemWith(path: string, error: unknown): Problem {
  return about(path, inUsersWords(error));
}

/** What is damaged in a project, be it SQLite that noticed. Null for a failure of another kind. */
export function damageOf(error: unknown): string | null {
  return damageIn(inUsersWords(error));
}

export async function concerning<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw problemWith(path, error);
  }
}

const READ_ONLY = new Problem(
  'Permission is denied, as its folder is read-only.',
  "Choose another place, or change the folder's rights.",
);

/** For work that takes back what it has written when it fails. */
export async function whileWriting<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const known = codeOf(error) === 'EACCES' ? READ_ONLY : inUsersWords(error);
    throw about(path, known === error ? error : `${messageOf(known)} No partial file is left.`);
  }
}

/** Waits for all, so that no file is left half done, and reports the failure that is listed first. */
export async function allInOrder<T>(work: readonly Promise<T>[]): Promise<T[]> {
  return (await Promise.allSettled(work)).map((outcome) => {
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  });
}
