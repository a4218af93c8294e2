import { spawnSync } from 'node:child_process';

/** The path of a program on `PATH`. */
export function which(program: string): string {
  const { status, stdout } = spawnSync('which', [program], { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} is not on PATH. docs/editors.md lists what these tests need.`);
  return stdout.trim();
}
