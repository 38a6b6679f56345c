import { existsSync } from 'node:fs';
import { readFile, realpath } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { z } from 'zod';
import { writeBytes } from '../files/atomic.ts';
import { ANY_FILE, isWithin } from '../files/scope.ts';
import { hashOfFile } from './keys.ts';
import type { Task } from './task.ts';

const recordSchema = z.object({
  /** Null from when the task starts until its last file is whole. */
  key: z.string().nullable(),
  /** From the output folder, so that it can be moved. */
  files: z.array(z.object({ path: z.string(), sha256: z.string().optional() })),
  value: z.unknown().optional(),
  failure: z.string().optional(),
});
export type TaskRecord = z.infer<typeof recordSchema>;

/** Where the record of a task that writes below a folder is kept. `slot` is fit for a file's name. */
export const recordIn = (folder: string, slot: string): string =>
  resolve(folder, '.earbar', `${slot}.json`);

const folderOf = ({ record }: Task): string => dirname(dirname(record));

/** With absolute paths. A record may come from anyone, so files outside its folder are left out. */
export async function readRecord(task: Task): Promise<TaskRecord | null> {
  try {
    const record = recordSchema.parse(JSON.parse(await readFile(task.record, 'utf8')));
    const scope = { roots: [await realpath(folderOf(task))], uploads: [] };
    const files = record.files.map((file) => ({ ...file, path: join(folderOf(task), file.path) }));
    return { ...record, files: files.filter(({ path }) => isWithin(scope, dirname(path))) };
  } catch {
    return null;
  }
}

export function writeRecord(task: Task, record: TaskRecord): Promise<void> {
  const files = record.files.map((file) => ({
    ...file,
    path: relative(folderOf(task), file.path),
  }));
  return writeBytes(task.record, JSON.stringify({ ...record, files }));
}

/** The files that are no longer as the task wrote them. Someone may have corrected them by hand. */
export async function changedFiles({ files }: TaskRecord): Promise<string[]> {
  const changed: string[] = [];
  for (const { path, sha256 } of files) {
    const now = sha256 && (await hashOfFile(ANY_FILE, path).catch(() => sha256));
    if (now !== sha256) changed.push(path);
  }
  return changed;
}

export function isDone({ key }: Task, record: TaskRecord): boolean {
  return (
    record.key === key && !record.failure && record.files.every(({ path }) => existsSync(path))
  );
}
