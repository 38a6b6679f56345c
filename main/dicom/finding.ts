import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { DICOM_START_BYTES, startsAsDicom } from '../../core/formats/dicom.ts';
import { firstBytes } from '../files/bytes.ts';
import { isFolder, isWithin, requireWithin, uploadOf, type Scope } from '../files/scope.ts';

/** A folder is taken for DICOM, as no other volume is one. What cannot be read is left to the other readers. */
export async function isDicom(scope: Scope, path: string): Promise<boolean> {
  try {
    return isFolder(scope, path) || startsAsDicom(await firstBytes(scope, path, DICOM_START_BYTES));
  } catch {
    return false;
  }
}

export async function dicomAmong(scope: Scope, paths: readonly string[]): Promise<string[]> {
  const found: string[] = [];
  for (const path of new Set(paths)) if (await isDicom(scope, path)) found.push(path);
  return found;
}

export interface Found {
  /** Each file, and whether it was asked for or only lies beside one that was. */
  files: Map<string, boolean>;
  unreadable: number;
}

/** All below the folders, and all beside the files. Links are followed, and nothing is found twice. */
export async function findFiles(scope: Scope, paths: readonly string[]): Promise<Found> {
  const found: Found = { files: new Map(), unreadable: 0 };
  const entered = new Set<string>();

  async function enter(folder: string, isAsked: boolean): Promise<void> {
    if (entered.has(folder) || !isWithin(scope, folder)) return;
    entered.add(folder);
    for (const name of (await readdir(folder)).sort()) {
      try {
        const path = await realpath(join(folder, name));
        const status = await stat(path);
        if (status.isDirectory() && isAsked && !name.startsWith('.')) await enter(path, true);
        if (status.isFile() && isWithin(scope, path) && !found.files.get(path))
          found.files.set(path, isAsked);
      } catch {
        if (isAsked) found.unreadable++;
      }
    }
  }

  for (const path of paths) if (!uploadOf(scope, path)) requireWithin(scope, path);
  const folders = new Set(paths.filter((path) => isFolder(scope, path)));
  // A disc's index stands for all that lies below it.
  const indexes = paths.filter(
    (path) => /^DICOMDIR$/i.test(basename(path)) && !folders.has(path) && !uploadOf(scope, path),
  );
  for (const folder of [...folders, ...indexes.map((path) => dirname(path))])
    await enter(await realpath(folder), true);
  for (const path of paths.filter((each) => !folders.has(each))) {
    const isUpload = !!uploadOf(scope, path);
    found.files.set(isUpload ? path : await realpath(path), true);
    if (!isUpload) await enter(await realpath(dirname(path)), false);
  }
  return found;
}
