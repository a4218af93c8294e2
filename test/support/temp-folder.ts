import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { strToU8, zipSync } from 'fflate';

export type Files = Record<string, string | Uint8Array>;

let parent: string | undefined;

/** The real path of a new folder that holds the files, removed at exit. A name that ends in `/` is an empty folder. */
export function tempFolder(files: Files = {}): string {
  if (parent === undefined) {
    const created = realpathSync(mkdtempSync(join(tmpdir(), 'emf-test-')));
    process.on('exit', () => rmSync(created, { recursive: true, force: true }));
    parent = created;
  }
  const folder = mkdtempSync(join(parent, 'ws-'));
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(name.endsWith('/') ? path : dirname(path), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(path, content);
  }
  return folder;
}

/** The bytes of a zip archive that holds the files. */
export function jar(files: Files): Uint8Array {
  const entries = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === 'string' ? strToU8(content) : content,
  ]);
  return zipSync(Object.fromEntries(entries));
}
