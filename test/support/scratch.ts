import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { newFolder } from './places.ts';

/** An empty folder that goes when the test ends. */
export function scratch() {
  const { path, remove } = newFolder();
  onTestFinished(remove);
  return path;
}

export function scratchCopy(original: string) {
  const path = join(scratch(), 'study.earbar');
  copyFileSync(original, path);
  return path;
}
