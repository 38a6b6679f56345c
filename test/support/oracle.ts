import { execFileSync, spawnSync } from 'node:child_process';

const PRELUDE = 'import json, sys, numpy as np, nibabel as nib\n';

const interpreter = ['/usr/bin/python3', 'python3'].find(
  (path) => spawnSync(path, ['-c', `${PRELUDE}import scipy, skimage`]).status === 0,
);

/** nibabel, SciPy and scikit-image judge files and results. Those checks are skipped where they are absent. */
export const hasOracle = interpreter !== undefined;

/** Runs Python with `args` set, and returns what it leaves in `result`. */
export function python(code: string, args: unknown = {}) {
  const script = `${PRELUDE}args = json.load(sys.stdin)\nresult = None\n${code}\nprint(json.dumps(result, default=lambda v: v.tolist()))`;
  const options = { input: JSON.stringify(args), encoding: 'utf8', maxBuffer: 1 << 28 } as const;
  return JSON.parse(execFileSync(interpreter!, ['-c', script], options));
}
