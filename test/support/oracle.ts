import { spawnSync } from 'node:child_process';
import { blocking } from './blocking.ts';

const interpreter = ['/usr/bin/python3', 'python3'].find(
  (path) => spawnSync(path, ['-c', 'import nibabel, scipy, skimage']).status === 0,
);

/** nibabel, SciPy and scikit-image judge files and results. Those checks are skipped where they are absent. */
export const hasOracle = interpreter !== undefined;

const ask = blocking(new URL('oracle-thread.ts', import.meta.url));

/** Runs Python with `args`, `np` and `nib` set, and returns what it leaves in `result`. */
export function python(code: string, args: unknown = {}) {
  const { result, error } = JSON.parse(ask([interpreter, JSON.stringify([code, args])]));
  if (error) throw new Error(error);
  return result;
}
