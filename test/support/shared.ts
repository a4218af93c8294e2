// Access to the folder of real workspaces, expected answers and the EMF oracle that sits beside the project.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';

export const SHARED = process.env.EMF_SHARED ?? fileURLToPath(new URL('../../../shared', import.meta.url));

const unpacked: string[] = [];
process.once('exit', () => {
  for (const folder of unpacked) rmSync(folder, { recursive: true, force: true });
});

function sharedFile(...path: string[]): string {
  const file = join(SHARED, ...path);
  if (!existsSync(file)) throw new Error(`${file} does not exist. Set EMF_SHARED to the folder of shared material.`);
  return file;
}

/** The root of a fresh copy of a real workspace, which is removed when the process exits. */
export function unpackWorkspace(name: string): string {
  const archive = sharedFile('workspaces', `${name}.tar.xz`);
  const folder = realpathSync(mkdtempSync(join(tmpdir(), `emf-${name}-`)));
  unpacked.push(folder);
  execFileSync('tar', ['-xJf', archive, '-C', folder]);
  return folder;
}

export function parseRows(table: string): string[][] {
  return table
    .split('\n')
    .filter((line) => line !== '')
    .map((line) => line.split('\t'));
}

/** EMF's recorded answers for a workspace, or for `uri`. */
export function expectedRows(name: string): string[][] {
  const plain = join(SHARED, 'expected', `${name}.tsv`);
  const bytes = existsSync(plain)
    ? readFileSync(plain)
    : gunzipSync(readFileSync(sharedFile('expected', `${name}.tsv.gz`)));
  return parseRows(bytes.toString('utf8'));
}

/** Runs Eclipse EMF and returns what it prints. */
export function oracle(args: readonly string[], input?: string): string {
  return execFileSync(sharedFile('oracle', 'emf-oracle'), args, { input, encoding: 'utf8', maxBuffer: 2 ** 30 });
}
