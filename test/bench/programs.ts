// Earbar and elastix as whole processes, on two threads each.
import { existsSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { pointMapper, toMoving } from '../../core/transform/transform.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readTransform } from '../../main/files/transforms.ts';
import { context } from '../support/animals.ts';
import { python } from '../support/oracle.ts';
import { transformixPoints } from '../support/peers.ts';
import { data, ROOT } from '../support/places.ts';

export interface Cost {
  seconds: number;
  cpuSeconds: number;
  peakMb: number;
}

export function costOf(...command: string[]): Cost {
  return python(
    `import os, subprocess, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(args, stdout=subprocess.DEVNULL).pid, 0)
assert status == 0, args
result = dict(seconds=time.perf_counter() - start, cpuSeconds=usage.ru_utime + usage.ru_stime,
              peakMb=usage.ru_maxrss * 1024 / 1e6)`,
    command,
  );
}

export function earbarCost(...args: string[]) {
  return costOf(process.execPath, join(ROOT, 'bin/earbar.mjs'), ...args, '--threads', '2');
}

/** `carry` takes fixed points to moving space. */
export type Solution = Cost & { carry: (points: Vec3[]) => Vec3[] };

export async function byEarbar(
  folder: string,
  moving: string,
  fixed: string,
  ...more: string[]
): Promise<Solution> {
  const out = mkdtempSync(join(folder, 'earbar-'));
  const cost = earbarCost('register', moving, fixed, '-o', out, ...more);
  const carry = pointMapper(toMoving(await readTransform(ANY_FILE, out, {}, context)));
  return { ...cost, carry: (points) => points.map(carry) };
}

export async function byElastix(folder: string, moving: string, fixed: string): Promise<Solution> {
  const settings = ['affine', 'bspline'].map((name) =>
    join(data.folder, `../peers/elastix-${name}.txt`),
  );
  if (!settings.every(existsSync)) throw new Error(`elastix needs ${settings.join(' and ')}.`);
  const out = mkdtempSync(join(folder, 'elastix-'));
  const stages = settings.flatMap((path) => ['-p', path]);
  const cost = costOf(
    'elastix',
    '-f',
    fixed,
    '-m',
    moving,
    ...stages,
    '-out',
    out,
    '-threads',
    '2',
  );
  const result = join(out, 'TransformParameters.1.txt');
  return { ...cost, carry: (points) => transformixPoints(out, result, points) };
}
