import { Worker } from 'node:worker_threads';
import type { WorkerSetup } from './messages.js';

export function startWorker(workerData: WorkerSetup): Worker {
  const here = import.meta.url;
  // The build puts the script beside the file that this code ends up in.
  if (!here.endsWith('.ts')) return new Worker(new URL('./server-worker.js', here), { workerData });
  // The server runs from its source, under tsx, which does not reach into workers by itself.
  // It is found from the current folder, as for `--import`.
  const source = new URL('../worker/server-worker.ts', here);
  const script = `require('tsx/cjs');
    import('tsx/esm/api').then(({ register }) => (register(), import(${JSON.stringify(source)})));`;
  return new Worker(script, { eval: true, workerData });
}
