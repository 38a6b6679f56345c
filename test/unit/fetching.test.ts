import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { getCACertificates, setDefaultCACertificates } from 'node:tls';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { CANCELLED } from '../../core/api/contract.ts';
import { fetchFile, sizeAt, type Watching } from '../../main/download/fetching.ts';
import { sourceOf } from '../../main/download/packages.ts';
import { PartialFile } from '../../main/download/partial.ts';
import { proxyFor } from '../../main/download/proxy.ts';
import { fillDiskAfter, reportFreeBytes } from '../support/full-disk.ts';
import { newCertificate, PROXY_VARIABLES, saying, serving, sha256 } from '../support/mirror.ts';
import { onLoopback, startMirror, startProxy, type Answer } from '../support/mirror.ts';
import { scratch } from '../support/scratch.ts';

const noise = (seed: string) =>
  createHash('shake128', { outputLength: 10_000 }).update(seed).digest();
const [FILE, OTHER] = [noise('file'), noise('other')];
const PEM = newCertificate();

beforeEach(() => PROXY_VARIABLES.forEach((name) => vi.stubEnv(name, '')));

async function mirrorOf(answers: Answer[], { pem = '', folder = scratch() } = {}) {
  const mirror = await startMirror(answers, pem);
  onTestFinished(mirror.close);
  const source = sourceOf('nmt-v2.0', { mirror: mirror.url, sha256: sha256(FILE) });
  const partial = new PartialFile(folder, source);
  // Each call starts from the disk alone, as after a restart.
  const fetched = (watching: Watching = {}) =>
    fetchFile(source, new PartialFile(folder, source), { firstPauseMs: 0, ...watching }).then(
      () => (readFileSync(partial.path).equals(FILE) ? 'whole' : 'wrong bytes'),
      (error) => error.message,
    );
  const ranges = () => mirror.requests.map(({ headers }) => headers.range ?? 'all');
  return { ...mirror, source, folder, partial, fetched, ranges };
}

function cancellingAt(count: number): Watching {
  const controller = new AbortController();
  return { signal: controller.signal, onBytes: (bytes) => bytes >= count && controller.abort() };
}

describe('a download', () => {
  test('carries on after each break and stall, for as long as it makes headway', async () => {
    const mirror = await mirrorOf([
      serving(FILE, { most: 3000, stalls: true }),
      serving(FILE, { most: 1000 }),
    ]);
    const [onBytes, onRetry] = [vi.fn(), vi.fn()];
    expect(await mirror.fetched({ stallMs: 400, onBytes, onRetry })).toBe('whole');
    expect([...new Set(mirror.ranges())]).toEqual([
      'all',
      ...[3, 4, 5, 6, 7, 8, 9].map((n) => `bytes=${n}000-`),
    ]);
    expect(onRetry.mock.calls[0][0]).toBe(`Nothing came from ${mirror.host} for 0.4 s.`);
    expect(onBytes).toHaveBeenLastCalledWith(10_000, 10_000);
  });

  test.each([
    ['the same file', serving(FILE), FILE],
    ['a server that ignores Range', serving(FILE, { ranges: false }), FILE],
    ['a file that has changed', serving(FILE), OTHER],
  ])('is cancelled, and later resumed from %s', async (_, later, first) => {
    const mirror = await mirrorOf([serving(first, { most: 4000, stalls: true }), later]);
    expect(await mirror.fetched(cancellingAt(4000))).toBe(CANCELLED);
    expect(await mirror.fetched()).toBe('whole');
    expect(mirror.ranges()).toEqual(['all', 'bytes=4000-']);
    expect(await mirror.fetched()).toBe('whole');
    expect(mirror.requests).toHaveLength(2);
  });

  test.each([4000, 10_000])('starts once more if %i earlier bytes were wrong', async (count) => {
    const mirror = await mirrorOf([serving(FILE)]);
    writeFileSync(mirror.partial.path, OTHER.subarray(0, count));
    expect(await mirror.fetched()).toBe('whole');
    expect(mirror.ranges()).toEqual([`bytes=${count}-`, 'all']);
  });

  test.each<[string, Answer]>([
    ['a busy server', saying(503)],
    ['a part that was not asked for', saying(206, { 'Content-Range': 'bytes 5-9/10000' })],
    ['a redirect', saying(302, { Location: '../moved' })],
    ['a short reply of no stated size', ({ socket }) => socket.end('HTTP/1.0 200 OK\r\n\r\nshort')],
  ])('gets past %s', async (_, first) => {
    expect(await (await mirrorOf([first, serving(FILE)])).fetched()).toBe('whole');
  });

  test.each<[string, Answer, number]>([
    [`${sha256(OTHER)}, not ${sha256(FILE)}`, serving(OTHER), 1],
    ['There is no such file', saying(404), 1],
    ['status 500', saying(500), 5],
    ['is a web page', saying(200, { 'Content-Type': 'text/html' }), 1],
    ['redirects more than 5 times', saying(307, { Location: 'again' }), 6],
    ['no web address', saying(302, { Location: 'data:,x' }), 1],
    ['larger than 10 GB', saying(200, { 'Content-Length': 2e10 }), 1],
  ])('ends in "%s", and keeps nothing', async (message, answer, requests) => {
    const mirror = await mirrorOf([answer]);
    expect(await mirror.fetched()).toContain(message);
    expect([mirror.requests.length, readdirSync(mirror.folder)]).toEqual([requests, []]);
  });

  test('gives up where it makes no headway, and another mirror carries on', async () => {
    const first = await mirrorOf([serving(FILE, { most: 2000, ranges: false })]);
    expect(await first.fetched()).toMatch(/^NMT_v2.0_sym.tgz: .* broke off.* after 2 kB/);
    expect(first.requests).toHaveLength(6);
    const second = await mirrorOf([serving(FILE)], { folder: first.folder });
    expect(await second.fetched()).toBe('whole');
    expect(second.ranges()).toEqual(['bytes=2000-']);
    expect(second.requests[0].headers['if-range']).toBeUndefined();
  });

  test('gives up on a server that never answers, and can be cancelled in a pause', async () => {
    expect(await (await mirrorOf([() => undefined])).fetched({ stallMs: 10 })).toContain(
      'Nothing came',
    );
    const busy = await mirrorOf([saying(429, { 'Retry-After': 3600 })]);
    const controller = new AbortController();
    const onRetry = () => void setTimeout(() => controller.abort(), 30);
    expect(await busy.fetched({ signal: controller.signal, onRetry })).toBe(CANCELLED);
    expect(busy.requests).toHaveLength(1);
  });

  test('does not start without room to unpack', async () => {
    const mirror = await mirrorOf([serving(FILE)]);
    reportFreeBytes(15_000);
    expect(await mirror.fetched()).toContain('has 15 kB free, and 20 kB more must fit');
    expect(mirror.partial.size).toBe(0);
  });

  test('gives its space back when the disk fills', async () => {
    const mirror = await mirrorOf([serving(FILE, { most: 3000 })]);
    fillDiskAfter(5000);
    expect(await mirror.fetched()).toContain('The disk is full.');
    expect(readdirSync(mirror.folder)).toEqual([]);
  });

  test.each([true, false])('learns the size first, where ranges are served: %s', async (ranges) => {
    expect(await sizeAt((await mirrorOf([serving(FILE, { ranges })])).source)).toBe(10_000);
  });
});

test('a mirror keeps the pinned sum, and a bad setting is named', () => {
  vi.stubEnv('EARBAR_DOWNLOAD_MIRROR', 'http://127.0.0.1/a b/');
  const { url, sha256 } = sourceOf('NMT v2.0');
  expect([url.pathname, sha256.slice(0, 8)]).toEqual(['/a%20b/NMT_v2.0_sym.tgz', '9c455431']);
  expect(sourceOf('NMT_v2.1_sym').file).toBe('NMT_v2.1_sym.tgz');
  expect(() => sourceOf('d99')).toThrow('only nmt-v2.1 and nmt-v2.0');
  expect(() => sourceOf('nmt-v2.0', { mirror: '' })).toThrow('not an http or https address');
  expect(() => sourceOf('nmt-v2.0', { sha256: 'abc' })).toThrow('64 hexadecimal digits');
});

describe('a proxy', () => {
  test('that never answers is given up, and left no connection', async () => {
    const silent = await onLoopback(createServer((socket) => socket.resume()));
    onTestFinished(silent.close);
    vi.stubEnv('HTTPS_PROXY', silent.host);
    const source = sourceOf('nmt-v2.0', { mirror: `https://${silent.host}` });
    await expect(sizeAt(source, { stallMs: 100 })).rejects.toThrow(/Nothing came .* the proxy/);
    const ended = () =>
      expect([...silent.sockets].map(({ destroyed }) => destroyed)).toEqual([true]);
    await vi.waitFor(ended, { timeout: 20_000 });
  });

  test.each([
    ['*', false],
    ['other.test, lab.test', false],
    ['.LAB.test', false],
    ['files.lab.test:443', false],
    ['files.lab.test:80', true],
    ['ab.test', true],
  ])('with NO_PROXY=%s is used: %s', (exempt, isUsed) => {
    vi.stubEnv('https_proxy', 'gate.test:3128').stubEnv('NO_PROXY', exempt);
    const proxy = proxyFor(new URL('https://files.lab.test/'));
    expect(proxy?.url.href).toBe(isUsed ? 'http://gate.test:3128/' : undefined);
  });

  test.each(['socks5://ann:secret@gate.test', 'ann:12/secret@gate.test', 'ann:secret%@gate.test'])(
    'that is given as %s is refused without its password',
    (given) => {
      vi.stubEnv('HTTP_PROXY', given);
      expect(() => proxyFor(new URL('http://lab.test/'))).toThrow(/^HTTP_PROXY is not(?!.*secret)/);
    },
  );

  test.for(['HTTP', 'HTTPS'])(
    'in %s_PROXY is given the login, which is never shown',
    async (scheme, { skip }) => {
      const isSecure = scheme === 'HTTPS';
      skip(isSecure && !PEM);
      if (isSecure) trustCertificate();
      const mirror = await mirrorOf([serving(FILE)], { pem: isSecure ? PEM! : '' });
      const proxy = await startProxy(mirror.host, 'ann:s@cret');
      onTestFinished(proxy.close);
      vi.stubEnv(`${scheme}_PROXY`, `http://ann:mistyped@${proxy.host}`);
      const refusal = await mirror.fetched();
      expect(refusal).toContain(
        `missing or wrong, for ${mirror.host} through the proxy ${proxy.host}.`,
      );
      expect(refusal).not.toMatch(/ann|mistyped/);
      vi.stubEnv(`${scheme}_PROXY`, `ann:s%40cret@${proxy.host}`);
      expect(await mirror.fetched()).toBe('whole');
      const asked = isSecure ? `CONNECT ${mirror.host}` : `GET ${mirror.source.url}`;
      expect(proxy.seen).toEqual([asked, asked]);
      expect(mirror.requests[0].headers['proxy-authorization']).toBeUndefined();
    },
  );
});

function trustCertificate() {
  const usual = getCACertificates();
  setDefaultCACertificates([PEM!.slice(PEM!.indexOf('-----BEGIN CERTIFICATE'))]);
  onTestFinished(() => setDefaultCACertificates(usual));
}

test.skipIf(!PEM)('https needs a trusted certificate, and never turns into http', async () => {
  const plain = await mirrorOf([serving(FILE)]);
  const secure = await mirrorOf([saying(302, { Location: plain.url })], { pem: PEM! });
  expect(await secure.fetched()).toContain(`The certificate of ${secure.host} is not trusted`);
  trustCertificate();
  expect(await secure.fetched()).toContain('from https to plain http');
  expect(plain.requests).toEqual([]);
});
