/** Does the work, with a bar on standard error if that is a terminal. */
export async function withProgress<T>(total: number, work: (onProgress?: (done: number) => void) => T): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb' || total < 2) return work();
  const { default: progress } = await import('cli-progress');
  const format = 'Checking {bar} {value}/{total}';
  // Cutting the line ourselves leaves the terminal's modes alone, so that Ctrl-C needs no tidying up.
  const bar = new progress.SingleBar({ format, stream: process.stderr, clearOnComplete: true, linewrap: true });
  bar.start(total, 0);
  try {
    return work((done) => bar.update(done));
  } finally {
    bar.stop();
  }
}
