import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, extname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { ApiEvent } from '../../core/api/contract.ts';
import { packMessage, unpackMessage } from '../../core/api/wire.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { builtFile } from '../installation.ts';
import type { Pool } from '../jobs/pool.ts';
import { answer } from '../session/handlers.ts';
import { Session } from '../session/session.ts';
import { refusal } from './guard.ts';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

export interface Served {
  url: string;
  session: Session;
  close: () => void;
}

function reply(response: ServerResponse, status: number, type: string, parts: Uint8Array[]): void {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  response.writeHead(status, { ...HEADERS, 'Content-Type': type, 'Content-Length': length });
  response.cork();
  for (const part of parts) response.write(part);
  response.end();
}

function replyText(response: ServerResponse, status: number, text: string): void {
  reply(response, status, 'text/plain; charset=utf-8', [Buffer.from(text)]);
}

/** Serves the app on loopback. `roots` are the real paths of the folders it may reach. */
export async function serve(pool: Pool, roots: string[], port: number): Promise<Served> {
  const token = randomBytes(24).toString('base64url');
  const listeners = new Set<ServerResponse>();
  const emit = (event: ApiEvent): void => {
    for (const listener of listeners) listener.write(`data: ${JSON.stringify(event)}\n\n`);
  };
  const session = new Session({ pool, emit, scope: { roots, uploads: [] } });
  const pageFolder = dirname(builtFile('#page'));

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const refused = refusal(request, token);
    if (refused) return replyText(response, 403, refused);
    const [, , name, method] = (request.url ?? '').split('?')[0].split('/');
    if (name === undefined) {
      response.writeHead(302, { Location: `/${token}/` }).end();
    } else if (name === 'api' && request.method === 'POST') {
      const result = await answer(session, method, unpackMessage(await buffer(request)));
      reply(response, 200, 'application/octet-stream', packMessage(result));
    } else if (name === 'events') {
      response.writeHead(200, { ...HEADERS, 'Content-Type': 'text/event-stream' }).flushHeaders();
      listeners.add(response.on('close', () => listeners.delete(response)));
    } else {
      const file = readdirSync(pageFolder).find((each) => each === (name || 'index.html'));
      if (!file) return replyText(response, 404, 'There is no such page.');
      const type = CONTENT_TYPES[extname(file)] ?? 'application/octet-stream';
      reply(response, 200, type, [await readFile(join(pageFolder, file))]);
    }
  }

  const server = createServer((request, response) => {
    route(request, response).catch((error) => replyText(response, 400, messageOf(error)));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error) => {
    throw new Problem(
      `Port ${port} cannot be used (${messageOf(error)}).`,
      'Choose another with --port.',
    );
  });
  const close = (): void => {
    server.close().closeAllConnections();
    session.close();
  };
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`;
  return { url, session, close };
}
