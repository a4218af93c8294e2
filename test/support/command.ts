import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import './isolate.js';

/** The built command. */
export const BIN = fileURLToPath(new URL('../../dist/bin/main.js', import.meta.url));

export function run(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
  });
  return { status, stdout, stderr };
}
