import { Pacer } from '../base/pacer.js';

/** A function to await between pieces of long work. It lets other work run, and throws once the signal is aborted. */
export function pacer(signal: AbortSignal | undefined): () => Promise<void> {
  const slices = new Pacer();
  return async () => {
    await slices.pace();
    signal?.throwIfAborted();
  };
}
