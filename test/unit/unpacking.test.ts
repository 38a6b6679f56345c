import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { Header } from 'tar/header';
import { describe, expect, test } from 'vitest';
import { CANCELLED } from '../../core/api/contract.ts';
import { unpack } from '../../main/library/unpacking.ts';
import { cancel, newControl, progressOf } from '../../native/control.ts';
import { fillDiskAfter, reportFreeBytes } from '../support/full-disk.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { scratch } from '../support/scratch.ts';

type Member = [name: string, content: string, kind?: 'symbolic' | 'hard' | 'pipe'];

const PACK = `
import io, tarfile, zipfile
if args['format'] == 'zip':
    with zipfile.ZipFile(args['path'], 'w') as archive:
        for name, text, *kind in args['members']:
            member = zipfile.ZipInfo(name)
            member.external_attr = {'symbolic': 0o120777, 'pipe': 0o010644}.get(''.join(kind), 0o100644) << 16
            archive.writestr(member, text, zipfile.ZIP_DEFLATED if len(text) > 9 else zipfile.ZIP_STORED)
else:
    mode, style = {'tgz': ('w:gz', tarfile.PAX_FORMAT), 'tar': ('w', tarfile.GNU_FORMAT)}[args['format']]
    with tarfile.open(args['path'], mode, format=style) as archive:
        for name, text, *kind in args['members']:
            member, content = tarfile.TarInfo(name), text.encode()
            member.mtime = 1
            if kind: member.type, member.linkname = {'symbolic': b'2', 'hard': b'1', 'pipe': b'6'}[kind[0]], text
            else: member.size = len(content)
            archive.addfile(member, io.BytesIO(content))`;

/** Each file's text. Anything that is neither a file nor a folder shows as such. */
function contentsOf(folder: string) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return Object.fromEntries(
    entries.flatMap((entry) => {
      const path = join(entry.parentPath, entry.name);
      const text = entry.isFile() ? readFileSync(path, 'utf8') : 'special';
      return entry.isDirectory() ? [] : [[relative(folder, path), text]];
    }),
  );
}

/** An archive whose name does not tell its format, in a folder of its own. */
function bench(folder = scratch()) {
  const [path, into, context] = [
    join(folder, 'a.bin'),
    join(folder, 'out'),
    { control: newControl(), threads: 1 },
  ];
  return {
    folder,
    path,
    into,
    context,
    pack: (format: string, members: Member[]) => python(PACK, { path, format, members }),
    run: () => unpack(path, into, context),
    async refuses(message: string | RegExp) {
      await expect(unpack(path, into, context)).rejects.toThrow(message);
      expect(readdirSync(folder)).toEqual(['a.bin']);
    },
  };
}

const TEXT = Array.from({ length: 3000 }, (_, n) => (n * n) % 9973).join();

describe.skipIf(!hasOracle).each(['tgz', 'tar', 'zip'])('a .%s', (format) => {
  test('gives its files under names in any script, without what macOS adds', async () => {
    const { pack, run, into, context } = bench();
    const files = {
      'NMT/猿 脳/Müller.txt': TEXT,
      [`NMT/${'долго/'.repeat(30)}a`]: 'deep',
      empty: '',
    };
    const junk = ['__MACOSX/NMT/._a', 'NMT/._T1.nii', 'NMT/.DS_Store'].map((name): Member => [
      name,
      'x',
    ]);
    pack(format, [
      ['./empty', 'replaced'],
      ...junk,
      ['NMT\\windows', 'w'],
      ...Object.entries(files),
    ]);
    expect(await run()).toEqual([]);
    expect(contentsOf(into)).toEqual({ ...files, 'NMT/windows': 'w' });
    expect(progressOf(context.control)).toBeGreaterThan(0.5);
  });

  test('with a name that leaves the folder is refused', async () => {
    const { pack, refuses, folder } = bench();
    for (const name of ['../x', 'a/../../x', '..\\x', join(folder, 'x'), 'C:x']) {
      pack(format, [
        ['first', 'fine'],
        [name, 'x'],
      ]);
      await refuses(/a\.bin: It holds .* outside its folder/);
    }
  });

  test('has its links copied if they stay inside, and else passed over', async () => {
    const { pack, run, folder } = bench();
    writeFileSync(join(folder, 'own'), 'mine');
    const links = {
      chain: 'b',
      b: 'a',
      'a/near': '../a/file',
      up: '..',
      out: '../own',
      whole: join(folder, 'own'),
      'a/lost': 'gone',
      'a/in/loop': '..',
    };
    const members = Object.entries(links).map(([name, to]): Member => [name, to, 'symbolic']);
    pack(format, [...members, ['a/file', 'text'], ['up/own', 'theirs'], ['fifo', '', 'pipe']]);
    const warnings = await run();
    expect(contentsOf(folder)).toEqual({
      'a.bin': expect.any(String),
      own: 'mine',
      'out/up/own': 'theirs',
      ...Object.fromEntries(
        ['a', 'b', 'chain'].flatMap((top) =>
          ['file', 'near'].map((name) => [`out/${top}/${name}`, 'text']),
        ),
      ),
    });
    expect(warnings.join('\n')).toMatch(
      /"up", "out", "whole", "a\/lost", "a\/in\/loop"\.\n.*special files.*"fifo"/,
    );
  });

  test('that is cut off or too large for the disk leaves nothing', async () => {
    const { pack, refuses, path } = bench();
    pack(format, [
      ['a', 'first'],
      ['b', TEXT],
    ]);
    const whole = readFileSync(path);
    for (const length of [1024, 4000]) {
      truncateSync(path, length);
      await refuses('cut off');
      writeFileSync(path, whole);
    }
    fillDiskAfter(5000);
    await refuses('The disk is full.');
    reportFreeBytes(3);
    await refuses('has 3 bytes free');
  });

  test('with any byte changed gives its content or a named failure', async () => {
    const { pack, path } = bench();
    pack(format, [['folder/a', TEXT.slice(0, 200)]]);
    const [whole, folder] = [readFileSync(path), scratch()];
    let runs = 0;
    const survives = async (at: number, mask: number) => {
      const bytes = Buffer.from(whole);
      bytes[at] ^= mask;
      const [into, scope] = [
        join(folder, `${runs++}`),
        { roots: null, uploads: [{ name: 'up', bytes }] },
      ];
      await unpack('up', into, { control: newControl(), threads: 1 }, scope).then(
        () => expect(Object.values(contentsOf(into))).toEqual([TEXT.slice(0, 200)]),
        ({ message }) =>
          expect([message, existsSync(into)]).toEqual([
            expect.stringMatching(/^up: .+\. .+\.$/s),
            false,
          ]),
      );
    };
    // Plain tar has a checksum for its headers only.
    await fc.assert(
      fc.asyncProperty(
        fc.nat(Math.min(511, whole.length - 1)),
        fc.integer({ min: 1, max: 255 }),
        survives,
      ),
    );
  });
});

test.skipIf(!hasOracle)(
  'a hard link is copied, and a zip from macOS keeps its unflagged UTF-8',
  async () => {
    const [tar, zip] = [bench(), bench()];
    tar.pack('tar', [
      ['a/file', 'text'],
      ['b/same', 'a/file', 'hard'],
    ]);
    await tar.run();
    expect(contentsOf(tar.into)).toEqual({ 'a/file': 'text', 'b/same': 'text' });
    zip.pack('zip', [['xyz', 'text']]);
    const name = Buffer.from('猿').toString('latin1');
    writeFileSync(zip.path, readFileSync(zip.path, 'latin1').replaceAll('xyz', name), 'latin1');
    await zip.run();
    expect(contentsOf(zip.into)).toEqual({ 猿: 'text' });
  },
);

function header(path: string, type: 'File' | 'Directory', size = 0) {
  const block = Buffer.alloc(512);
  new Header({ path, type, size }).encode(block);
  return block;
}

test.each([
  ['more than 50 GB', () => header('huge', 'File', 6e10)],
  ['more than 20,000 files', () => Buffer.concat(Array(20_001).fill(header('a/', 'Directory')))],
  ['clashes', () => Buffer.concat([header('a', 'File'), header('a/b', 'File')])],
  ['holds no files', () => Buffer.concat([header('a/', 'Directory'), Buffer.alloc(1024)])],
  ['not a .tgz, .tar or .zip', () => gzipSync(TEXT)],
  ['not a .tgz, .tar or .zip', () => '<html>'],
  ['is empty', () => ''],
])('a refusal says "%s"', async (message, content) => {
  const { path, refuses } = bench();
  writeFileSync(path, content());
  await refuses(message);
});

test('a folder that was there stays, and one with files is not touched', async () => {
  const { path, into, run, context } = bench();
  writeFileSync(path, Buffer.concat([header('a', 'File'), Buffer.alloc(1024)]));
  mkdirSync(into);
  cancel(context.control);
  await expect(run()).rejects.toMatchObject({ message: CANCELLED });
  expect(readdirSync(into)).toEqual([]);
  writeFileSync(join(into, 'a'), 'mine');
  await expect(run()).rejects.toThrow('not empty');
  expect(contentsOf(into)).toEqual({ a: 'mine' });
});
