import { existsSync, readFileSync } from 'node:fs';
import { get as getPlain, type Agent, type IncomingMessage } from 'node:http';
import { get as getSecure, type RequestOptions } from 'node:https';
import { checkServerIdentity, rootCertificates } from 'node:tls';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { Problem } from '../../core/problem.ts';
import { VERSION } from '../installation.ts';
import { BY_HAND, connectionFailure, Setback, statusFailure } from './failures.ts';
import { webAddress } from './packages.ts';
import { proxyFor, routeTo } from './proxy.ts';

const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

type Headers = Record<string, string>;

export interface Reply {
  /** 200, 206 or 416. */
  status: number;
  headers: IncomingMessage['headers'];
  route: string;
  body: AsyncIterable<Buffer>;
}

function agentFor(url: URL, signal: AbortSignal): Agent | false {
  const proxy = proxyFor(url);
  if (!proxy) return false;
  const options = { headers: proxy.headers, signal };
  return url.protocol === 'https:'
    ? new HttpsProxyAgent(proxy.url, options)
    : new HttpProxyAgent(proxy.url, options);
}

/** Node reads this variable itself, but older Electrons do not. */
function authorities(): string[] | undefined {
  const { NODE_EXTRA_CA_CERTS: path = '' } = process.env;
  const isNeeded = process.versions.electron && existsSync(path);
  return isNeeded ? [...rootCertificates, readFileSync(path, 'utf8')] : undefined;
}

function get(url: URL, headers: Headers, signal: AbortSignal): Promise<IncomingMessage> {
  const options: RequestOptions = {
    agent: agentFor(url, signal),
    ca: authorities(),
    headers: { ...headers, 'Accept-Encoding': 'identity', 'User-Agent': `Earbar/${VERSION}` },
    // Through a tunnel to a numeric address, Node would check the certificate against another name.
    checkServerIdentity: (_, certificate) =>
      checkServerIdentity(url.hostname.replace(/^\[|\]$/g, ''), certificate),
  };
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const request = (url.protocol === 'https:' ? getSecure : getPlain)(url, options, resolve);
    request.on('error', reject);
    signal.addEventListener('abort', () => {
      reject(signal.reason);
      request.destroy();
    });
  });
}

function redirected(from: URL, location: string, count: number): URL {
  const refuse = (cause: string): Problem =>
    new Problem(`${from.host} redirects ${cause}.`, `Try a mirror. ${BY_HAND}`);
  const to = webAddress(location, from);
  if (count >= MOST_REDIRECTS) throw refuse(`more than ${MOST_REDIRECTS} times`);
  if (!to) throw refuse('to something that is no web address');
  if (from.protocol === 'https:' && to.protocol !== 'https:')
    throw refuse('from https to plain http');
  return to;
}

/**
 * Asks for an address and has `use` read the reply. A silence of `stallMs` at any point ends it, and
 * no connection outlives it. This is the only place where Earbar opens one.
 */
export async function request<T>(
  address: URL,
  headers: Headers,
  { signal, stallMs }: { signal?: AbortSignal; stallMs: number },
  use: (reply: Reply) => T | Promise<T>,
): Promise<T> {
  let [url, route, hop] = [address, routeTo(address), new AbortController()];
  const stalled = (): Setback => new Setback(`Nothing came from ${route} for ${stallMs / 1000} s.`);
  const timer = setTimeout(() => hop.abort(stalled()), stallMs);
  const stop = (): void => hop.abort();
  const fail = (error: unknown): never => {
    throw connectionFailure(route, hop.signal.reason ?? error);
  };
  async function* piecesOf(response: IncomingMessage): AsyncGenerator<Buffer> {
    try {
      for await (const piece of response) {
        timer.refresh();
        yield piece;
      }
      // Without a stated length, a connection that was closed from here looks like the file's end.
      hop.signal.throwIfAborted();
    } catch (error) {
      fail(error);
    }
  }
  signal?.addEventListener('abort', stop);
  try {
    for (let count = 0; ; count++) {
      signal?.throwIfAborted();
      const response = await get(url, headers, hop.signal).catch(fail);
      const { statusCode: status = 0, headers: found } = response;
      timer.refresh();
      if ([200, 206, 416].includes(status)) {
        return await use({ status, headers: found, route, body: piecesOf(response) });
      }
      if (!REDIRECTS.includes(status) || !found.location) throw statusFailure(route, response);
      stop();
      url = redirected(url, found.location, count);
      [route, hop] = [routeTo(url), new AbortController()];
    }
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
    stop();
  }
}
