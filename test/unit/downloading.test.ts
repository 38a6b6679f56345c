import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CANCELLED } from '../../core/api/contract.ts';
import { createProgram } from '../../main/cli/program.ts';
import { Pool } from '../../main/jobs/pool.ts';
import { runHere } from '../support/jobs.ts';
import { serving, sha256, startMirror } from '../support/mirror.ts';
import { mirrorVariables, tinyPackage } from '../support/nmt-package.ts';
import { scratch } from '../support/scratch.ts';
import { newSession } from '../support/sessions.ts';

const WANTED = { id: 'nmt-v2.1' };

async function mirrored(bytes: Buffer, answers = [serving(bytes)]) {
  const [mirror, library] = [await startMirror(answers), scratch()];
  onTestFinished(mirror.close);
  const variables = { ...mirrorVariables(mirror.url, bytes), EARBAR_LIBRARY: library };
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  return { ...mirror, ...newSession(), left: () => readdirSync(`${library}/downloads`) };
}

test('the app says the host and size, stops, resumes, and opens what it fetched', async () => {
  const bytes = await tinyPackage(scratch());
  const answers = [serving(bytes), serving(bytes, { most: 500, stalls: true }), serving(bytes)];
  const { call, requests, host, left } = await mirrored(bytes, answers);
  const offer = async () => (await call('downloadOffers'))[0];
  expect(await offer()).toMatchObject({ route: host, keptBytes: 0, isInLibrary: false });
  expect(requests).toEqual([]);
  expect(await call('downloadSize', WANTED)).toBe(bytes.length);

  const first = call('downloadTemplate', WANTED).catch(({ message }) => message);
  await vi.waitUntil(async () => (await offer()).keptBytes === 500, { timeout: 20_000 });
  await expect(call('downloadTemplate', { ...WANTED, job: 'other' })).rejects.toThrow('already');
  await call('cancelJob');
  expect(await first).toBe(CANCELLED);

  const { added } = await call('downloadTemplate', WANTED);
  expect(requests.map(({ headers }) => headers.range)).toEqual([
    'bytes=0-0',
    undefined,
    'bytes=500-',
  ]);
  expect([added.name, (await offer()).isInLibrary, left()]).toEqual(['NMT_v2.1_sym', true, []]);
  const { layers } = await call('openTemplate', {
    name: added.name,
    voxelMm: 0.5,
    surfaces: false,
  });
  expect(layers.map(({ kind }) => kind)).toEqual(['image', 'labels']);
  await expect(call('downloadTemplate', WANTED)).rejects.toThrow('has a template of that name');
  expect(requests).toHaveLength(3);
});

test('a download that cannot be added is kept, and not fetched again', async () => {
  const { call, requests } = await mirrored(Buffer.from('no archive'));
  for (let n = 0; n < 2; n++)
    await expect(call('downloadTemplate', WANTED)).rejects.toThrow(/not a \.tgz.* is kept as/);
  expect(requests).toHaveLength(1);
});

test("the command refuses a mirror's other file, unless it is given that file's sum", async () => {
  const bytes = await tinyPackage(scratch());
  const { url, left } = await mirrored(bytes);
  vi.stubEnv('EARBAR_DOWNLOAD_SHA256', '');
  const [run, log, error] = [
    vi.spyOn(Pool.prototype, 'run').mockImplementation((task, input) => runHere(task, input, 1)),
    vi.spyOn(console, 'log').mockReturnValue(),
    vi.spyOn(console, 'error').mockReturnValue(),
  ];
  const args = [
    'template',
    'download',
    'nmt-v2.1',
    '--mirror',
    `${url}/b`.replace('//', '//ann:secret@'),
  ];
  const download = (...more: string[]) =>
    createProgram().parseAsync([...args, ...more], { from: 'user' });
  await expect(download()).rejects.toThrow(`${sha256(bytes)}, not 35c8770f`);
  expect([run.mock.calls, left()]).toEqual([[], []]);
  await download('--sha256', sha256(bytes), '--name', 'mine', '--json');
  expect(JSON.parse(log.mock.calls[0][0])).toMatchObject({
    name: 'mine',
    published: 'NMT_v2.1_sym',
  });
  expect(error.mock.calls.join()).toContain('not the one that Earbar pins');
  expect(error.mock.calls.join()).not.toContain('secret');
});
