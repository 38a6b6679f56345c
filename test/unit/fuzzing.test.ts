import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { VOLUME_FORMATS } from '../../core/formats/volumes/index.ts';

const rounds = Number(process.env.EARBAR_FUZZ ?? 12);
const PATIENCE_MS = 120_000;

function fuzz() {
  const thread = new Worker(new URL('../fuzz/thread.ts', import.meta.url), {
    workerData: { rounds, seed: process.env.EARBAR_SEED ?? '1' },
    resourceLimits: { maxOldGenerationSizeMb: 300 },
    execArgv: [],
  });
  onTestFinished(async () => void (await thread.terminate()));
  return new Promise<{ flaws: string[]; read: number; refused: number; starts: string[] }>(
    (resolve, reject) => {
      let input = 'The start';
      const fail = (cause: unknown) => reject(new Error(`${input}: ${cause}`, { cause }));
      const timer = setTimeout(fail, PATIENCE_MS, 'It hangs.').unref();
      thread.on('error', fail).on('exit', () => fail('It never ends.'));
      thread.on('message', (message) => {
        if (typeof message !== 'string') return resolve(message);
        input = message;
        timer.refresh();
      });
    },
  );
}

test('a damaged file of any format gives a result or a named problem', { timeout: 0 }, async () => {
  const { flaws, read, refused, starts } = await fuzz();
  expect(flaws).toEqual([]);
  // Damage that is always fatal, or never, would reach little of a parser.
  expect(Math.min(read, refused)).toBeGreaterThan((read + refused) / 5);
  const untried = VOLUME_FORMATS.filter(
    ({ recognises }) => !starts.some((start) => recognises(Buffer.from(start, 'latin1'))),
  );
  expect(untried.map(({ name }) => name)).toEqual([]);
});
