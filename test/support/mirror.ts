import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, get, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { connect, type AddressInfo, type Server, type Socket } from 'node:net';

export type Answer = (request: IncomingMessage, response: ServerResponse) => void;

export const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');

/** Set to nothing, these keep a test's requests from the machine's own proxy. */
export const PROXY_VARIABLES = ['HTTPS', 'HTTP', 'ALL', 'NO'].flatMap((name) => [
  `${name}_PROXY`,
  `${name.toLowerCase()}_proxy`,
]);

/** Serves a file as RFC 9110 has it. After `most` bytes it drops the connection, or falls silent. */
export function serving(
  bytes: Buffer,
  { most = Infinity, stalls = false, ranges = true } = {},
): Answer {
  const etag = `"${sha256(bytes).slice(0, 8)}"`;
  return ({ headers }, response) => {
    const isCurrent = (headers['if-range'] ?? etag) === etag;
    const range = ranges && isCurrent && /^bytes=(\d+)-(\d*)$/.exec(headers.range ?? '');
    const [start, last] = range
      ? [+range[1], +(range[2] || bytes.length - 1)]
      : [0, bytes.length - 1];
    if (start >= bytes.length) return void response.writeHead(416).end();
    const part = bytes.subarray(start, last + 1);
    response.writeHead(range ? 206 : 200, {
      ETag: etag,
      'Content-Length': part.length,
      ...(range && { 'Content-Range': `bytes ${start}-${last}/${bytes.length}` }),
    });
    if (part.length <= most) response.end(part);
    else response.write(part.subarray(0, most), () => stalls || response.destroy());
  };
}

export const saying =
  (status: number, headers = {}): Answer =>
  (_, response) =>
    response.writeHead(status, headers).end();

export async function onLoopback(server: Server) {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => undefined)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  return { host: `127.0.0.1:${(server.address() as AddressInfo).port}`, sockets, close };
}

/** Gives the answers in turn, and then repeats the last. With a key and certificate it speaks https. */
export async function startMirror(answers: Answer[], pem?: string) {
  const requests: IncomingMessage[] = [];
  const answer: Answer = (request, response) =>
    answers[Math.min(requests.push(request), answers.length) - 1](request, response);
  const server = pem ? createSecureServer({ key: pem, cert: pem }, answer) : createServer(answer);
  const listening = await onLoopback(server);
  return { ...listening, url: `http${pem ? 's' : ''}://${listening.host}/nmt`, requests };
}

/** A proxy that wants a login, and leads to one loopback server only. */
export async function startProxy(host: string, login: string) {
  const seen: string[] = [];
  const admits = ({ method, url, headers }: IncomingMessage) => {
    seen.push(`${method} ${url}`);
    return headers.host === host && headers['proxy-authorization'] === `Basic ${btoa(login)}`;
  };
  const server = createServer((request, response) => {
    if (!admits(request)) return void response.writeHead(407).end();
    const path = new URL(request.url!).pathname;
    get(`http://${host}${path}`, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
    );
  });
  server.on('connect', (request, client: Socket) => {
    if (!admits(request)) return void client.end('HTTP/1.1 407 Login\r\n\r\n');
    const onward = connect(+host.split(':')[1], '127.0.0.1').on('error', () => client.destroy());
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(onward).pipe(client);
  });
  return { ...(await onLoopback(server)), seen };
}

/** A new key with its self-signed certificate for 127.0.0.1. Null without OpenSSL. */
export function newCertificate() {
  const args =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  try {
    return execFileSync('openssl', args.split(' '), { encoding: 'utf8', stdio: 'pipe' });
  } catch {
    return null;
  }
}
