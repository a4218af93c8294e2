import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { WorkerSetup } from './messages.js';

export function startWorker(workerData: WorkerSetup): Worker {
  const here = import.meta.url;
  // The build puts the script beside the file that this code ends up in.
  if (!here.endsWith('.ts')) return new Worker(new URL('./server-worker.js', here), { workerData });
  // The server runs from its source, under tsx, which does not reach into workers by itself.
  const loaders = ['tsx/cjs/api', 'tsx/esm/api'].map((name) => createRequire(here).resolve(name));
  const source = new URL('../worker/server-worker.ts', here);
  const script = `for (const path of ${JSON.stringify(loaders)}) require(path).register(); import(${JSON.stringify(source)});`;
  return new Worker(script, { eval: true, workerData });
}
