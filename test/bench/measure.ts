import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { BIN } from '../support/command.js';

export const RUNS = Number(process.env.RUNS ?? 5);

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(values.length * share) - 1)];
}

export const median = (values) => percentile(values, 0.5);

/** The median of each field. */
export function medians(samples) {
  return Object.fromEntries(Object.keys(samples[0]).map((key) => [key, median(samples.map((sample) => sample[key]))]));
}

export async function repeat(runs, sample) {
  const samples = [];
  for (let run = 0; run < runs; run++) samples.push(await sample());
  return medians(samples);
}

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Wall time and peak resident memory of a whole process, the latter from GNU time. */
export function measureProcess(cwd, command, ...args) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync('time', ['-f', '%M', command, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
  });
  const ms = performance.now() - start;
  if (error) throw new Error(`The benchmark needs GNU time (apt-get install time): ${error.message}`);
  if (status > 1) throw new Error(`${command} ended with ${status}: ${stderr}`);
  return { ms, megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024, stdout };
}

export function measureCheck(root, ...flags) {
  const { ms, megabytes, stdout } = measureProcess(
    root,
    process.execPath,
    BIN,
    'check',
    '--root',
    '.',
    '--format',
    'json',
    ...flags,
  );
  const { documents, references, diagnostics } = JSON.parse(stdout);
  return { ms, megabytes, documents, references, diagnostics: diagnostics.length };
}

/** `VmRSS` is a running process's resident memory now, `VmHWM` its peak. */
export function memoryOf(pid, field) {
  return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
}

export const time = (ms) => (ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${ms.toFixed(ms < 20 ? 1 : 0)} ms`);
export const size = (megabytes) => `${megabytes.toFixed(0)} MB`;

export function row(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}
