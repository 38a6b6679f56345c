import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port passes, since an SSH tunnel may end on another than the server's. */
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

/** Why a request is refused, or null if it comes from the page that was given the token. */
export function refusal({ headers, url = '' }: IncomingMessage, token: string): string | null {
  const host = headers.host ?? '';
  if (!LOOPBACK_HOST.test(host)) return 'The Host is foreign. Use localhost or 127.0.0.1.';
  if (headers.origin !== undefined && headers.origin !== `http://${host}`) {
    return 'The Origin is foreign. Only the page that Earbar serves may call it.';
  }
  const [given, expected] = [url.split('/')[1] ?? '', token].map((text) => Buffer.from(text));
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) {
    return 'The token is missing or wrong. Use the whole address that "earbar serve" printed.';
  }
  return null;
}
