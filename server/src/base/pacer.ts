import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 10;
/** A message takes several turns of the event loop to be read and handled. */
const TURNS_PER_PAUSE = 3;

/** Is told how far long work has got. Work that counts several things in turn names each as a phase. */
export type ProgressListener = (done: number, total: number, phase?: string) => void;

/** Has long work pause between documents, so that its thread learns of a cancellation or a change. */
export class Pacer {
  #sliceStart = performance.now();

  constructor(private readonly signal?: AbortSignal) {}

  get isDue(): boolean {
    return performance.now() - this.#sliceStart >= SLICE_MS;
  }

  /** Lets others run if the slice is used up. Throws the signal's reason once it is aborted. */
  async pace(): Promise<void> {
    if (this.isDue) {
      for (let turn = 0; turn < TURNS_PER_PAUSE; turn++) await nextTurn();
      this.#sliceStart = performance.now();
    }
    this.signal?.throwIfAborted();
  }
}
