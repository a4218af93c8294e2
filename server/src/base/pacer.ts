import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';

const SLICE_MS = 10;

/** Cuts long work into slices, between which other requests are answered. */
export class Pacer {
  #sliceStart = performance.now();

  constructor(private readonly signal?: AbortSignal) {}

  get isDue(): boolean {
    return performance.now() - this.#sliceStart >= SLICE_MS;
  }

  /** Lets others run if the slice is used up. Throws the signal's reason once it is aborted. */
  async pace(): Promise<void> {
    if (this.isDue) {
      // A message takes several turns of the event loop to be read and answered, and a timer lets all of them pass.
      // With timers alone, though, two workers would keep each other due and no input would ever be read.
      await nextTurn();
      await delay(1);
      this.#sliceStart = performance.now();
    }
    this.signal?.throwIfAborted();
  }
}
