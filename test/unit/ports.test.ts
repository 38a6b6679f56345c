import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { beforeAll, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { scaleAndShift } from '../../core/geometry/affine.ts';
import { Problem } from '../../core/problem.ts';
import { newVolume } from '../../core/volume.ts';
import { addOperation } from '../../main/cli/operations.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { runOnFiles } from '../../main/jobs/on-files.ts';
import { Pool } from '../../main/jobs/pool.ts';
import { OPERATIONS } from '../../main/operations/index.ts';
import { describe, operation } from '../../main/operations/operation.ts';
import { argumentList, optionalFlag, repeatedFlag } from '../../main/operations/ports.ts';
import { contextWith } from '../support/grids.ts';
import { scratch } from '../support/scratch.ts';

const ran = vi.fn();
const gather = operation({
  id: 'gather',
  title: 'Gather',
  summary: '',
  inputs: {
    first: 'volume',
    lists: argumentList('points', ''),
    movingMask: optionalFlag('volume', ''),
    follower: repeatedFlag('any', ''),
  },
  outputs: { folder: 'folder' },
  parameters: z.object({
    fail: field(z.enum(['softly', 'hard']).optional(), { label: '', summary: '' }),
  }),
  async run({ first, lists, movingMask, follower }, { fail }) {
    ran();
    if (fail === 'hard') throw new Problem('It is blank.');
    const data = {
      lists: lists.map(({ name }) => name),
      mask: movingMask?.name,
      followers: follower.map(({ value }) => value.kind),
    };
    return {
      outputs: {
        folder: [
          { name: 'a.nii', kind: 'volume', value: first },
          { name: 'below/p.fcsv', kind: 'points', value: lists[0].value },
          { name: 'report.json', kind: 'json', value: data },
        ],
      },
      data,
      report: { lines: [], warnings: [] },
      failure: fail && 'The alignment failed.',
    };
  },
});

beforeAll(() => {
  vi.spyOn(Pool.prototype, 'run').mockImplementation((_, run) => runOnFiles(run, contextWith()));
  OPERATIONS.push(gather);
  return () => OPERATIONS.pop();
});

async function prepare() {
  const folder = scratch();
  const at = (name: string) => join(folder, name);
  const grid = { dims: [2, 2, 2], affine: scaleAndShift([1, 1, 1], [0, 0, 0]) };
  await writeVolume(at('a.nii'), newVolume(grid, new Uint8Array(8)));
  for (const name of ['p.csv', 'q.csv']) writeFileSync(at(name), 'name,r,a,s\nAC,1,2,3\n');
  const printed = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  const run = (...args: string[]) => {
    const program = new Command();
    addOperation(program, gather);
    const words = ['gather', at('a.nii'), at('q.csv'), at('p.csv'), '--json', ...args];
    return program.parseAsync(words, { from: 'user' });
  };
  ran.mockClear();
  return { folder, at, run, json: () => JSON.parse(printed.mock.lastCall![0]) };
}

test('flags and lists reach an operation in order, and its files reach the folder', async () => {
  const { at, run, json } = await prepare();
  const followers = ['--follower', at('p.csv'), '--follower', at('a.nii')];
  await run('-o', at('out'), '--moving-mask', at('a.nii'), ...followers);
  const data = { lists: ['q.csv', 'p.csv'], mask: 'a.nii', followers: ['points', 'volume'] };
  const written = ['a.nii', 'below/p.fcsv', 'report.json'].map((name) => at(`out/${name}`));
  expect(json()).toEqual({ written, ...data });
  expect(written.every(existsSync)).toBe(true);
  expect(JSON.parse(readFileSync(written[2], 'utf8'))).toEqual(data);
  expect(describe(gather).onLayer).toBe(false);
});

test('a failed result is written and printed before the command fails', async () => {
  const { at, run, json } = await prepare();
  await expect(run('-o', at('out'), '--fail', 'softly')).rejects.toThrow('The alignment failed.');
  expect(json().written.every(existsSync)).toBe(true);
});

test('nothing is written over an input, into an unusable folder, or after an error', async () => {
  const { folder, at, run } = await prepare();
  await expect(run('-o', at('p.csv/out'))).rejects.toThrow('A folder in its path is a file');
  expect(ran).not.toHaveBeenCalled();
  await expect(run('-o', folder)).rejects.toThrow('a.nii: It is an input');
  await expect(run('-o', at('out'), '--fail', 'hard')).rejects.toThrow('p.csv: It is blank.');
  expect(readdirSync(folder).sort()).toEqual(['a.nii', 'p.csv', 'q.csv']);
});
