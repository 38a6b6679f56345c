import { existsSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { packMessage, unpackMessage } from '../../core/api/wire.ts';
import { earbar, startServer } from '../support/cli.ts';
import { emptyProject } from '../support/projects.ts';
import { scratch } from '../support/scratch.ts';

async function served() {
  const folder = scratch();
  const { url, stop, send } = await startServer(folder, [await emptyProject(folder)]);
  onTestFinished(() => stop());
  return { folder, url: new URL(url), send };
}

function statusOf({ port }: URL, path: string, headers = {}) {
  return new Promise((resolve, reject) => {
    get({ host: '127.0.0.1', port, path, headers }, (r) => resolve(r.resume().statusCode)).on(
      'error',
      reject,
    );
  });
}

test('messages keep their arrays, as bytes', async () => {
  const message = fc.record({
    name: fc.string({ unit: 'grapheme' }),
    parts: fc.array(fc.oneof(fc.uint8Array(), fc.uint32Array(), fc.float32Array())),
  });
  await fc.assert(
    fc.property(message, (sent) => {
      expect(unpackMessage(new Uint8Array(Buffer.concat(packMessage(sent))))).toEqual(sent);
    }),
  );
  expect(Buffer.concat(packMessage({ bytes: Buffer.alloc(10_000, 200) })).length).toBeLessThan(
    10_100,
  );
});

test('it refuses a missing or wrong token, and a foreign Host or Origin', async () => {
  const { url } = await served();
  expect(url.hostname).toBe('127.0.0.1');
  expect(await statusOf(url, url.pathname)).toBe(200);
  expect(await statusOf(url, url.pathname, { Origin: url.origin })).toBe(200);
  expect(await statusOf(url, url.pathname, { Host: 'localhost:9000' })).toBe(200);
  for (const path of ['/', '/api/start', '/events', `/${'x'.repeat(32)}/`]) {
    expect(await statusOf(url, path), path).toBe(403);
  }
  for (const headers of [
    { Host: 'foreign.example' },
    { Host: `localhost.foreign.example:${url.port}` },
    { Origin: 'http://foreign.example' },
    { Origin: 'http://127.0.0.1:1' },
    { Origin: 'null' },
  ]) {
    expect(await statusOf(url, url.pathname, headers), JSON.stringify(headers)).toBe(403);
  }
  expect(await statusOf(url, `${url.pathname}../main/cli.cjs`)).toBe(404);
});

test('it neither reads nor writes outside its folders, by path or by link', async () => {
  const { folder, send } = await served();
  const outside = scratch();
  earbar('project', 'export', await emptyProject(outside), '-o', outside);
  symlinkSync(outside, join(folder, 'link'), 'junction');
  const before = readdirSync(outside);
  const climbed = `${folder}/../${outside.split(/[\\/]/).at(-1)}`;
  for (const place of [outside, join(folder, 'link'), climbed]) {
    for (const [method, request] of [
      ['listFolder', { path: place }],
      ['openFiles', { job: '', uploads: [], paths: [`${place}/labels.nii.gz`] }],
      ['openFiles', { job: '', uploads: [], paths: [`${place}/study.earbar`] }],
      ['readTable', { path: `${place}/labels_labels.txt` }],
      ['nameProject', { path: `${place}/new/copy.earbar` }],
      [
        'exportLayer',
        { job: '', layer: 1, path: `${place}/out.nii`, allLevels: false, replace: true },
      ],
    ] as const) {
      expect((await send(method, request)).error, `${method} ${place}`).toMatch(
        'outside the folders',
      );
    }
  }
  expect((await send('discardUnnamed', { path: join(outside, 'study.earbar') })).error).toMatch(
    'Only unnamed',
  );
  expect(readdirSync(outside)).toEqual(before);
  const inside = {
    job: '',
    layer: 1,
    path: join(folder, 'out.nii'),
    allLevels: false,
    replace: false,
  };
  expect((await send('exportLayer', inside)).value.written.every(existsSync)).toBe(true);
  expect((await send('exportLayer', inside)).value.existing).toContain(inside.path);
});

test('a malformed message or a bad file gets an error, and the project is as it was', async () => {
  const { folder, send } = await served();
  const start = async () => (await send('start', { client: '' })).value.project;
  const before = await start();
  earbar('project', 'export', join(folder, 'study.earbar'), '-o', folder);
  writeFileSync(join(folder, 'bad.nii'), '');
  const paths = ['labels.nii.gz', 'bad.nii'].map((name) => join(folder, name));
  expect((await send('openFiles', { job: '', uploads: [], paths })).error).toMatch(
    'bad.nii: The file is empty',
  );
  expect((await send('commit', { edit: 1 })).error).toMatch('malformed');
  expect((await send('constructor', {})).error).toMatch('no method');
  expect(await start()).toEqual(before);
});
