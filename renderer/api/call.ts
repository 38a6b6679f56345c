import type { Method, Request, Responses, Transport } from '../../core/api/contract.ts';
import { Problem } from '../../core/problem.ts';
import { embeddedTransport, readAbout } from './embedded.ts';
import { httpTransport } from './http.ts';

declare global {
  interface Window {
    /** Set by the desktop's preload script. */
    earbar?: Transport;
  }
}

/** Set in a review file, which edits nothing and reaches no file. Null in the app. */
export const reviewFile = readAbout();

export const transport = reviewFile
  ? embeddedTransport(reviewFile)
  : (window.earbar ?? httpTransport);
export const isDesktop = transport === window.earbar;

export async function call<M extends Method>(
  method: M,
  request: Request<M>,
): Promise<Responses[M]> {
  const answer = await transport.send(method, request);
  if ('error' in answer) throw new Problem(answer.error);
  return answer.value as Responses[M];
}

/** A copy without Vue's proxies, which IPC cannot carry. */
export function plain<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}
