import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { historyOf } from '../../main/project/journal.ts';
import { Project } from '../../main/project/project.ts';
import { ROOT } from '../support/places.ts';
import {
  editBetween,
  emptyProject,
  nextWrite,
  runStep,
  storedIds,
  VOXELS,
} from '../support/projects.ts';
import { scratch } from '../support/scratch.ts';

const same = (a: Uint32Array, b: Uint32Array) =>
  Buffer.from(a.buffer).equals(Buffer.from(b.buffer));

test(
  'killed at 100 random moments, a project opens with every acknowledged edit',
  { timeout: 600_000 },
  async () => {
    const folder = scratch();
    const path = await emptyProject(folder);
    const env = { ...process.env, NODE_COMPILE_CACHE: join(folder, 'cache') };
    let [expected, earlier, replayed] = [new Uint32Array(VOXELS), new Uint32Array(VOXELS), 1];
    const delays = await fc.sample(fc.integer({ min: 0, max: 120 }), {
      numRuns: 100,
      unbiased: true,
    });
    for (const [run, delayMs] of delays.entries()) {
      const child = spawn(process.execPath, [join(ROOT, 'test/support/editing-run.ts'), path], {
        env,
      });
      let output = '';
      child.stdout.on('data', (text) => (output += text));
      const closed = once(child, 'close');
      // Up to three edits come first, so that a slow machine gets as far as a fast one.
      while (output.split('\n').length < 2 + (run % 4) && child.exitCode === null)
        await Promise.race([once(child.stdout, 'data'), closed]);
      await sleep(delayMs);
      child.kill('SIGKILL');
      expect((await closed)[1]).toBe('SIGKILL');

      const project = new Project(path);
      const { revision } = project.read(historyOf);
      expect(project.readOnly).toBeNull();
      expect(revision).toBeGreaterThanOrEqual(Number(output.trim().split('\n').at(-1)));
      while (replayed < revision) {
        const next = runStep(expected, ++replayed);
        [expected, earlier] = [next === 'undo' ? earlier : next, expected];
      }
      expect(same(storedIds(project), expected)).toBe(true);
      expect(project.read((db) => db.pragma('quick_check', { simple: true }))).toBe('ok');
      project.close();
    }
    expect(replayed).toBeGreaterThan(100);
  },
);

test('on a full disk the edit is refused whole, and is stored once there is room', async () => {
  const project = new Project(await emptyProject(scratch()));
  const limit = (pages: number) => project.read((db) => db.pragma(`max_page_count = ${pages}`));
  const empty = new Uint32Array(VOXELS);
  const noisy = empty.map((_, n) => (n * 2654435761) >>> 8);
  const write = nextWrite(project);
  limit(1);
  expect(() => project.commit(write, editBetween(empty, noisy))).toThrow(
    /study.earbar: The disk is full/,
  );
  expect(same(storedIds(project), empty)).toBe(true);
  limit(1_000_000);
  project.commit(write, editBetween(empty, noisy));
  expect(same(storedIds(project), noisy)).toBe(true);
  project.close();
});
