import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { newVolume } from '../../core/volume.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { earbar } from '../support/cli.ts';
import { CLI } from '../support/places.ts';
import { GRID, VOXELS } from '../support/projects.ts';
import { scratch } from '../support/scratch.ts';
import { newSession } from '../support/sessions.ts';

const NOBODY = 65534;
const limitFiles = (bytes: number | string) =>
  spawnSync('prlimit', [`--fsize=${bytes}:`, `--pid=${process.pid}`]).status === 0;

/** Each spoils this whole process until the function that it returns is called. */
const HINDRANCES = [
  {
    name: 'a full disk',
    isPossible: isMainThread && limitFiles('unlimited'),
    said: /(disk is full|not full)\..* No partial file is left\./,
    // There is room for a header, a table or the labels, and none for the scan.
    begin: () => (limitFiles(60_000), () => limitFiles('unlimited')),
  },
  {
    name: 'a read-only folder',
    isPossible: isMainThread && process.platform !== 'win32',
    said: /folder is read-only\..* No partial file is left\./,
    begin(folder: string) {
      const isRoot = process.geteuid!() === 0;
      chmodSync(folder, 0o555);
      if (isRoot) process.seteuid!(NOBODY);
      return () => (isRoot && process.seteuid!(0), chmodSync(folder, 0o755));
    },
  },
];

for (const { name, isPossible, said, begin } of HINDRANCES) {
  test.runIf(isPossible)(`${name} is named, and leaves an export's folder as it was`, async () => {
    const { at, call, folder, open } = newSession();
    const noise = Float32Array.from({ length: VOXELS }, (_, n) => Math.sin(n));
    await writeVolume(at('labels.nii'), newVolume(GRID, new Uint8Array(VOXELS).fill(1, 9, 900)));
    await writeVolume(at('scan.nii'), newVolume(GRID, noise));
    const files = [at('labels.nii'), at('scan.nii')];
    await open(files);
    await call('nameProject', { path: at('study.earbar') });
    // The commands are loaded while their source can still be read.
    expect(earbar('project', 'export', at('study.earbar'), '-o', at('sound')).status).toBe(0);
    expect(earbar('project', 'create', at('sound.earbar'), ...files).status).toBe(0);
    const out = (file: string) => join(at('out'), file);
    mkdirSync(at('out'));
    for (const earlier of ['pair.hdr', 'labels.nii']) writeFileSync(out(earlier), 'earlier');
    chmodSync(folder, 0o777);

    const end = begin(at('out'));
    const messages: string[] = [];
    try {
      for (const command of [
        ['convert', at('scan.nii'), out('single.nii.gz')],
        ['convert', at('scan.nii'), out('pair.hdr')],
        ['project', 'export', at('sound.earbar'), '-o', at('out')],
        ['project', 'export', at('sound.earbar'), '-o', out('new/deeper')],
        ['project', 'create', out('new.earbar'), ...files],
      ]) {
        const { status, stderr } = earbar(...command);
        messages.push(status === 0 ? `${command} succeeded.` : stderr);
      }
      for (const [method, request] of [
        ['exportLayer', { layer: 2, path: out('pair.hdr'), allLevels: false, replace: true }],
        [
          'exportTable',
          { path: out('a.csv'), columns: ['a'], rows: [['a'.repeat(1e5)]], replace: true },
        ],
      ] as const)
        messages.push(await call(method, request).then(String, String));
    } finally {
      end();
    }
    for (const message of messages) {
      expect(message).toContain(at('out'));
      expect(message).toMatch(said);
    }
    const left = readdirSync(at('out')).map((file) => [file, readFileSync(out(file), 'latin1')]);
    expect(Object.fromEntries(left)).toEqual({ 'pair.hdr': 'earlier', 'labels.nii': 'earlier' });
  });
}

test.runIf(process.platform !== 'win32')(
  'Ctrl+C leaves no partial file or new folder',
  async () => {
    const folder = scratch();
    const [scan, out] = [join(folder, 'scan.nii'), join(folder, 'new', 'deeper')];
    const noise = new Int16Array(200 ** 3).map((_, n) => 3000 * Math.sin(n));
    await writeVolume(scan, newVolume({ ...GRID, dims: [200, 200, 200] }, noise));
    const child = spawn(process.execPath, [CLI, 'convert', scan, join(out, 'scan.nii.gz')]);
    const ended = once(child, 'exit');
    const hasBytes = (name: string) => statSync(join(out, name)).size > 0;
    await expect
      .poll(() => existsSync(out) && readdirSync(out).some(hasBytes), {
        interval: 5,
        timeout: 30_000,
      })
      .toBe(true);
    child.kill('SIGINT');
    expect([await ended, readdirSync(folder)]).toEqual([[null, 'SIGINT'], ['scan.nii']]);
  },
);
