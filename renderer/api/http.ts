import type { Answer, ApiEvent, Transport } from '../../core/api/contract.ts';
import { packMessage, unpackMessage } from '../../core/api/wire.ts';
import { Problem } from '../../core/problem.ts';

/** Addresses are relative to the page's, which holds the token. */
export const httpTransport: Transport = {
  async send(method, request) {
    const parts = packMessage(request);
    const body = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
    parts.reduce((at, part) => (body.set(part, at), at + part.length), 0);
    const response = await fetch(`api/${method}`, { method: 'POST', body }).catch(() => {
      throw new Problem('The server does not answer.', 'Check that "earbar serve" is running.');
    });
    if (!response.ok) return { error: await response.text() };
    return unpackMessage(new Uint8Array(await response.arrayBuffer())) as Answer;
  },
  listen(listener) {
    new EventSource('events').onmessage = ({ data }) => listener(JSON.parse(data) as ApiEvent);
  },
};
