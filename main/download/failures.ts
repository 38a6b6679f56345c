import type { IncomingMessage } from 'node:http';
import { Problem } from '../../core/problem.ts';
import { codeOf } from '../files/errors.ts';

export const BY_HAND = 'Or fetch the file in a browser, and add it to the library.';
const CONNECTION = 'Check the connection and HTTPS_PROXY, then try again.';

/** A failure that may pass, so that another try is worth it. */
export class Setback extends Problem {
  readonly reason: string;
  /** How long the server asked to be left alone. */
  readonly waitMs: number;

  constructor(reason: string, remedy = CONNECTION, waitMs = 0) {
    super(reason, remedy);
    this.reason = reason;
    this.waitMs = waitMs;
  }
}

const CAUSES: Record<string, string> = {
  ENOTFOUND: 'the name is not known',
  EAI_AGAIN: 'the name could not be looked up',
  ECONNREFUSED: 'it was refused',
  ECONNRESET: 'it broke off',
  ETIMEDOUT: 'it timed out',
  ENETUNREACH: 'there is no network',
  EHOSTUNREACH: 'the host is out of reach',
};

/** Only the code is shown, as a library's message may quote an address with its password. */
export function connectionFailure(route: string, error: unknown): Problem {
  if (error instanceof Problem) return error;
  const code = codeOf(error);
  if (/CERT|SIGNATURE|ISSUER/.test(code)) {
    return new Problem(
      `The certificate of ${route} is not trusted (${code}).`,
      `If your network inspects traffic, name its authority's file in NODE_EXTRA_CA_CERTS. ${BY_HAND}`,
    );
  }
  return new Setback(
    `The connection to ${route} failed: ${CAUSES[code] ?? (code || 'it broke off')}.`,
  );
}

export function statusFailure(route: string, response: IncomingMessage): Problem {
  const { statusCode: status = 0, headers } = response;
  const reason = `The answer of ${route} was status ${status}.`;
  if (status === 407) {
    return new Problem(
      `A proxy's user and password are missing or wrong, for ${route}.`,
      'Give them in HTTPS_PROXY or HTTP_PROXY, as http://USER:PASSWORD@HOST:PORT.',
    );
  }
  if (status === 408 || status === 429 || status >= 500) {
    return new Setback(reason, 'Try again later.', 1000 * Number(headers['retry-after']) || 0);
  }
  const cause = [404, 410].includes(status) ? `There is no such file at ${route}.` : reason;
  return new Problem(cause, `Check the mirror, or name one in EARBAR_DOWNLOAD_MIRROR. ${BY_HAND}`);
}
