import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { scaleAndShift } from '../../core/geometry/affine.ts';
import { newHeader } from '../../core/volume.ts';
import { Pool } from '../../main/jobs/pool.ts';
import { packLabels } from '../../main/project/packing.ts';
import { scratch } from '../support/scratch.ts';

test('a worker that crashes fails its job, and the next job runs', async () => {
  const file = join(scratch(), 'worker.cjs');
  writeFileSync(
    file,
    `const { parentPort } = require('node:worker_threads');
     parentPort.on('message', ({ input }) => {
       if (input === 'exit') process.exit(3);
       if (input === 'throw') throw new Error('broken');
       parentPort.postMessage({ value: input });
     });`,
  );
  const pool = new Pool(1, file);
  pool.keepWarm();
  await expect(pool.run('importDemo', 'exit')).rejects.toThrow('The job crashed (exit code 3)');
  await expect(pool.run('importDemo', 'throw')).rejects.toThrow('The job crashed (broken)');
  await expect(pool.run('importDemo', 'fine')).resolves.toBe('fine');
  pool.close();
});

test('smoothing reports progress, and cancelling stops its native threads', async () => {
  // This much would keep two cores busy for many minutes.
  const grid = { dims: [64, 8, 4000], affine: scaleAndShift([0.1, 0.1, 0.1], [0, 0, 0]) };
  const ids = new Uint8Array(64 * 8 * 4000).map((_, n) => (n >> 4) % 7);
  const atlas = { grid, ids, header: newHeader(grid), table: { levels: 1, labels: [] } };
  const packed = packLabels(atlas, { name: '', fileName: '', sourcePath: '', warnings: [] });
  const controller = new AbortController();
  const job = new Pool(2).run(
    'runOnLayer',
    { operation: 'labels.smooth', parameters: { radius: 6 }, layer: 1, packed },
    { signal: controller.signal, onProgress: (fraction) => fraction > 0 && controller.abort() },
  );
  await expect(job).rejects.toThrow('cancelled');
  const busyMicroseconds = async () => {
    const start = process.cpuUsage();
    await sleep(200);
    return process.cpuUsage(start).user;
  };
  await expect.poll(busyMicroseconds, { timeout: 10_000 }).toBeLessThan(20_000);
});
