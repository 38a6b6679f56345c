import type { Request } from '../../core/api/contract.ts';
import { DICOM_START_BYTES, startsAsDicom } from '../../core/formats/dicom.ts';
import { Problem } from '../../core/problem.ts';
import { isProjectPath } from '../../core/project/naming.ts';
import { byteSize } from '../../core/wording.ts';
import { call } from '../api/call.ts';

export type Given = Pick<Request<'openFiles'>, 'paths' | 'uploads'>;

/** Dropped files travel in one message. */
const MOST_DROPPED_BYTES = 5e8;

/** The DICOM files and folders, and all else. */
export async function splitDicom({ paths, uploads }: Given): Promise<[Given, Given]> {
  const found = paths.every(isProjectPath) ? [] : await call('findDicom', { paths });
  const part = (isDicom: boolean): Given => ({
    paths: paths.filter((path) => found.includes(path) === isDicom),
    uploads: uploads.filter(({ bytes }) => startsAsDicom(bytes) === isDicom),
  });
  return [part(true), part(false)];
}

async function* filesBelow(entry: FileSystemEntry): AsyncGenerator<[string, File]> {
  if (entry.isFile) {
    yield [
      entry.fullPath.slice(1),
      await new Promise<File>((...ends) => (entry as FileSystemFileEntry).file(...ends)),
    ];
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  // A reader gives a hundred entries at a time.
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
    if (some.length === 0) return;
    for (const each of some) yield* filesBelow(each);
  }
}

/** The DICOM files below a folder that was dropped on a browser, which does not tell where it lies. */
export async function dicomBelow(folder: FileSystemEntry): Promise<Given['uploads']> {
  const uploads: Given['uploads'] = [];
  const remedy = 'Use File, Open DICOM folder, which reads it where it lies.';
  let size = 0;
  for await (const [name, file] of filesBelow(folder)) {
    if (!startsAsDicom(new Uint8Array(await file.slice(0, DICOM_START_BYTES).arrayBuffer())))
      continue;
    if ((size += file.size) > MOST_DROPPED_BYTES)
      throw new Problem(
        `${folder.name}: A browser takes a dropped folder of up to ${byteSize(MOST_DROPPED_BYTES)}.`,
        remedy,
      );
    uploads.push({ name, bytes: new Uint8Array(await file.arrayBuffer()) });
  }
  if (uploads.length > 0) return uploads;
  throw new Problem(`${folder.name}: It holds no DICOM image.`, 'Drop other files themselves.');
}
