import { join } from 'node:path';
import { voxelSizeMm, boundsMm } from '../../core/geometry/grid.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { register } from '../../main/registration/register.ts';
import { resampleVolume } from '../../main/registration/resample.ts';
import { context, errorMm, gridOver, spaceOf } from '../support/animals.ts';
import { addon } from '../support/kernel-calls.ts';
import { data, templates } from '../support/places.ts';
import { landmarksIn, read } from '../support/volumes.ts';
import { median, repeat, type Figure } from './measure.ts';
import { byEarbar, byElastix, earbarCost, type Cost } from './programs.ts';

export const PAIR = [templates.yerkes.T1, templates.nmt.brain] as const;
export const seconds = (costs: Cost[]) => median(costs.map((cost) => cost.seconds));
export const peakMb = (costs: Cost[]) => Math.max(...costs.map((cost) => cost.peakMb));

/** Writes a copy with voxels of half the size. */
export async function finer(path: string, to: string) {
  const volume = await read(path);
  const grid = gridOver(boundsMm(volume.grid), voxelSizeMm(volume.grid)[0] / 2);
  await writeVolume(to, resampleVolume(volume, [], spaceOf(grid), 'linear', context));
  return to;
}

/** The time spent inside the kernels during a registration, on one thread and on two. */
async function kernelSeconds() {
  const [moving, fixed] = await Promise.all(PAIR.map(read));
  const kernels = { ...addon };
  let total = 0;
  for (const [name, kernel] of Object.entries(kernels)) {
    if (typeof kernel !== 'function') continue;
    addon[name] = (...given: unknown[]) => {
      const start = performance.now();
      kernel(...given);
      total += (performance.now() - start) / 1000;
    };
  }
  const runs = await repeat(14, (n) => {
    total = 0;
    const threads = 1 + (n % 2);
    register(
      { channels: [{ moving, fixed }] },
      { type: 'nonlinear', metric: 'auto' },
      { ...context, threads },
    );
    return total;
  });
  Object.assign(addon, kernels);
  return [0, 1].map((odd) => median(runs.filter((_, n) => n % 2 === odd)));
}

export async function* registration(folder: string): AsyncGenerator<Figure> {
  const [from, to] = await Promise.all(
    [templates.nmt, templates.yerkes].map((t) => landmarksIn(t.landmarks)),
  );
  const peer = await repeat(3, () => byElastix(folder, ...PAIR));
  const own = await repeat(7, () => byEarbar(folder, ...PAIR));
  const miss = ([{ carry }]: typeof own) => errorMm([], carry(from), to);
  yield { what: 'elastix on the reference pair', value: seconds(peer), unit: 's' };
  yield { what: '  its landmark error', value: miss(peer), unit: 'mm' };
  yield { what: '  its peak memory', value: peakMb(peer), unit: 'MB' };
  yield { what: 'register on the reference pair', value: seconds(own), unit: 's' };
  yield {
    what: '  times as fast as elastix',
    value: seconds(peer) / seconds(own),
    unit: 'x',
    atLeast: 3,
  };
  yield { what: '  its landmark error', value: miss(own), unit: 'mm', atMost: 0.58 };
  yield { what: '  its peak memory', value: peakMb(own), unit: 'MB', atMost: 400 };

  const head = await finer(templates.yerkes.head, join(folder, 'head.nii.gz'));
  const aligned = await repeat(3, (n) =>
    earbarCost('align', head, '--template', data.nmt, '-o', join(folder, `aligned-${n}`)),
  );
  const atMost = Number(seconds(peer).toFixed(1));
  yield {
    what: 'align, 0.5 mm whole head, every output',
    value: seconds(aligned),
    unit: 's',
    atMost,
  };
  yield { what: '  its peak memory', value: peakMb(aligned), unit: 'MB' };

  const [moving, fixed] = await repeat(2, (n) => finer(PAIR[n], join(folder, `fine-${n}.nii.gz`)));
  for (const more of [[], ['--finest', '0.25']]) {
    const fine = await repeat(3, () => byEarbar(folder, moving, fixed, ...more));
    const what = `The pair at 0.25 mm against 0.5 mm ${more.join(' ')}`;
    yield { what, value: seconds(fine) / seconds(own), unit: 'x', atMost: 10 };
    yield { what: '  its landmark error', value: miss(fine), unit: 'mm' };
    yield { what: '  its peak memory', value: peakMb(fine), unit: 'MB', atMost: 2500 };
  }

  const [one, two] = await kernelSeconds();
  yield { what: 'Kernels on one thread', value: one, unit: 's' };
  yield { what: '  times as fast on two', value: one / two, unit: 'x', atLeast: 1.7 };
}
