import { setImmediate as nextTurn } from 'node:timers/promises';
import { Pacer } from '../../base/pacer.js';
import type { Session } from '../session.js';

/** How long the user must have stopped typing. */
const TYPING_PAUSE_MS = 250;
/** Time for a waiting message to be read and answered. */
const BREATH_MS = 1;
/** Requests come in bursts, which go first. */
const REQUEST_PAUSE_MS = 25;

/** Does one small piece of work. False if there was none. */
export type IdleTask = () => boolean;

/** Runs the work that nobody waits for, in slices, while the user is neither typing nor being answered. */
export class IdleWork {
  readonly #tasks: IdleTask[] = [];
  #timer: NodeJS.Timeout | undefined;
  /** When the timer is due. */
  #resumeTime = 0;
  #isStopped = false;

  constructor(private readonly session: Session) {
    session.documentListeners.push(() => this.#runAfter(TYPING_PAUSE_MS));
    session.requestListeners.push(() => this.#timer && this.#runAfter(REQUEST_PAUSE_MS));
    session.shutdownListeners.push(() => (this.#isStopped = true));
  }

  add(task: IdleTask): void {
    this.#tasks.push(task);
    this.wake();
  }

  /** Call it when a task may have work again. */
  wake(): void {
    if (!this.#timer) this.#runAfter(TYPING_PAUSE_MS);
  }

  /** It never shortens a pause. */
  #runAfter(milliseconds: number): void {
    const resumeTime = performance.now() + milliseconds;
    if (this.#timer && resumeTime < this.#resumeTime) return;
    this.#resumeTime = resumeTime;
    clearTimeout(this.#timer);
    const timer = setTimeout(async () => {
      await Promise.all([this.session.ready, nextTurn()]);
      if (this.#timer === timer && !this.#isStopped) this.#runSlice();
    }, milliseconds).unref();
    this.#timer = timer;
  }

  #runSlice(): void {
    const pacer = new Pacer();
    let hasWorked = true;
    // It stays if a task throws, so that a lasting problem does not flood the log.
    let pause = TYPING_PAUSE_MS;
    this.session.guard(() => {
      // Beside a long request, a step now and then keeps the progress up to date.
      const isBusy = this.session.activeRequests > 0;
      do hasWorked = this.#tasks.some((task) => task());
      while (hasWorked && !isBusy && !pacer.isDue);
      pause = isBusy ? REQUEST_PAUSE_MS : BREATH_MS;
    });
    this.#timer = undefined;
    if (hasWorked) this.#runAfter(pause);
  }
}
