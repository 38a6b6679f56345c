// The other end of blocking.ts.
import { workerData } from 'node:worker_threads';

const { module, port, done } = workerData;

function reply(message: object) {
  port.postMessage(message);
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
}

process.on('uncaughtException', (error) => reply({ error: error.stack }));
process.on('exit', () => reply({ error: `${module} ended its thread.` }));
port.on('message', async (request) =>
  reply({ value: await (await import(module)).answer(request) }),
);
