import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';

const SLICE_MS = 10;

/** An LSP cancellation token is one. */
export interface Cancellation {
  readonly isCancellationRequested: boolean;
}

export class CancelledError extends Error {
  constructor() {
    super('The request was cancelled.');
  }
}

/** Cuts long work into slices, between which other requests are answered. */
export class Pacer {
  readonly #cancellation: Cancellation | undefined;
  #sliceStart = performance.now();

  constructor(cancellation?: Cancellation) {
    this.#cancellation = cancellation;
  }

  get isDue(): boolean {
    return performance.now() - this.#sliceStart >= SLICE_MS;
  }

  /** Lets others run if the slice is used up. Throws `CancelledError` once the work is no longer wanted. */
  async pace(): Promise<void> {
    if (!this.isDue) return;
    // A message takes several turns of the event loop to be read and answered, and a timer lets all of them pass.
    // With timers alone, though, two workers would keep each other due and no input would ever be read.
    await nextTurn();
    await delay(1);
    if (this.#cancellation?.isCancellationRequested) throw new CancelledError();
    this.#sliceStart = performance.now();
  }
}
