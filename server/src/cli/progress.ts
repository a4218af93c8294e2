import type { ProgressListener } from '../base/pacer.js';
import { printable } from './terminal.js';

/** Does the work, with a line on standard error if that is a terminal. The line gets a bar once the work can count. */
export async function withProgress<T>(
  title: string,
  work: (onProgress?: ProgressListener) => T | Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work();
  const { default: progress } = await import('cli-progress');
  let label = title;
  const bar = new progress.SingleBar({
    format: (options, { progress: share, value, total }) =>
      printable(total > 1 ? `${label} ${progress.Format.BarFormat(share, options)} ${value}/${total}` : `${label}...`),
    barsize: 30,
    stream: process.stderr,
    clearOnComplete: true,
    // Cutting the line ourselves leaves the terminal's modes alone, so that Ctrl-C needs no tidying up.
    linewrap: true,
  });
  bar.start(1, 0);
  try {
    return await work((done, total, phase) => {
      label = phase ?? title;
      bar.setTotal(total);
      bar.update(done);
    });
  } finally {
    bar.stop();
  }
}
