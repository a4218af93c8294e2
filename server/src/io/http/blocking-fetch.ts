import lazy from '../../base/lazy-libraries.cjs';

export interface FetchRequest {
  readonly url: string;
  readonly method: 'GET' | 'HEAD';
  /** Reading stops once the body is longer. */
  readonly mostBytes: number;
}

export interface FetchResponse {
  readonly status: number;
  readonly headers: Record<string, string | undefined>;
  readonly body: Uint8Array;
}

// Inline, so that a bundle needs no second file.
const WORKER_SCRIPT = `
const { request, port, done } = require('node:worker_threads').workerData;
async function run() {
  const response = await fetch(request.url, { method: request.method, redirect: 'manual' });
  const chunks = [];
  let length = 0;
  for await (const chunk of (response.ok && response.body) || []) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > request.mostBytes) break;
  }
  const body = new Uint8Array(length);
  chunks.reduce((at, chunk) => (body.set(chunk, at), at + chunk.length), 0);
  port.postMessage({ status: response.status, headers: Object.fromEntries(response.headers), body }, [body.buffer]);
}
run()
  .catch((error) => port.postMessage(error.cause?.message || error.cause?.code || error.message))
  .finally(() => {
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });
`;

/** One request, made by a worker while this thread waits. Follows no redirect. Undefined if the time runs out. */
export function blockingFetch(request: FetchRequest, timeout: number): FetchResponse | undefined {
  const { MessageChannel, receiveMessageOnPort, Worker } = lazy.workerThreads();
  const { port1, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { request, port: port2, done };
  const worker = new Worker(WORKER_SCRIPT, { eval: true, execArgv: [], workerData, transferList: [port2] });
  // A worker that dies shows as a time-out, and must not take the process along afterwards.
  worker.on('error', () => {}).unref();
  try {
    Atomics.wait(done, 0, 0, timeout);
    const answer = receiveMessageOnPort(port1)?.message as FetchResponse | string | undefined;
    if (typeof answer === 'string') throw new Error(answer);
    return answer;
  } finally {
    port1.close();
    void worker.terminate();
  }
}
