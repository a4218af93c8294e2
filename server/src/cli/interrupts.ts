import { setImmediate as nextTurn } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * For work that writes files. At any other time Ctrl-C ends the process at once. Here it aborts the signal when the
 * work next yields, and ends the process when the work is over, so that nothing is left half written.
 */
export async function uninterrupted<T>(work: (signal: AbortSignal) => T | Promise<T>): Promise<T> {
  const controller = new AbortController();
  const onSignal = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of SIGNALS) process.on(name, onSignal);
  try {
    return await work(controller.signal);
  } finally {
    // Signals are read between one turn and the next.
    await nextTurn();
    await nextTurn();
    for (const name of SIGNALS) process.off(name, onSignal);
    if (controller.signal.aborted) endBy(controller.signal.reason);
  }
}

/** A shell stops its script only if the process dies of the signal. Windows cannot send SIGHUP. */
function endBy(name: NodeJS.Signals): void {
  process.kill(process.pid, process.platform === 'win32' ? 'SIGINT' : name);
}
