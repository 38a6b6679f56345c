import { MessageChannel, receiveMessageOnPort, SHARE_ENV, Worker } from 'node:worker_threads';

const PATIENCE_MS = 600_000;

function start(module: string) {
  const [{ port1, port2 }, done] = [new MessageChannel(), new Int32Array(new SharedArrayBuffer(4))];
  new Worker(new URL('blocking-thread.ts', import.meta.url), {
    workerData: { module, port: port2, done },
    transferList: [port2],
    env: SHARE_ENV,
    execArgv: [],
  }).unref();
  return { port: port1, done };
}

/** Calls a module's asynchronous `answer` and waits for it, in a thread that loads the module once. */
export function blocking(module: URL) {
  let thread: ReturnType<typeof start> | undefined;
  return (request: unknown) => {
    const { port, done } = (thread ??= start(module.href));
    Atomics.store(done, 0, 0);
    port.postMessage(request);
    // The notice of the previous answer may come late.
    while (!Atomics.load(done, 0) && Atomics.wait(done, 0, 0, PATIENCE_MS) !== 'timed-out');
    const reply = receiveMessageOnPort(port)?.message;
    if (reply && 'value' in reply) return reply.value;
    thread = undefined;
    port.close();
    throw new Error(reply?.error ?? `${module} gave no answer.`);
  };
}
