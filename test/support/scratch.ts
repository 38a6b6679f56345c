import { onTestFinished } from 'vitest';
import { newFolder } from './places.ts';

/** An empty folder that goes when the test ends. */
export function scratch() {
  const { path, remove } = newFolder();
  onTestFinished(remove);
  return path;
}
