import { setImmediate } from 'node:timers/promises';

const SLICE_MILLISECONDS = 10;

/** A function to await between pieces of long work. It lets other work run, and throws once the signal is aborted. */
export function pacer(signal: AbortSignal | undefined): () => Promise<void> {
  let sliceStart = performance.now();
  return async () => {
    if (performance.now() - sliceStart >= SLICE_MILLISECONDS) {
      await setImmediate();
      sliceStart = performance.now();
    }
    signal?.throwIfAborted();
  };
}
