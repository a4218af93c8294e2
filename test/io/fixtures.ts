import '../support/isolate.js';
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { zipSync } from 'fflate';
import { IOError } from '../../server/src/io/io-error.js';
import { URI } from '../../server/src/uri/uri.js';

export type Files = Record<string, string | Uint8Array>;

const base = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'emf-ls-io-')));
process.on('exit', () => fs.rmSync(base, { recursive: true, force: true }));

export const uri = (text: string) => URI.createURI(text);
export const fileURI = (...path: string[]) => URI.createFileURI(join(...path));

/** A new folder with these files. */
export function folderWith(files: Files = {}) {
  const root = fs.mkdtempSync(join(base, 'w'));
  for (const [path, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.writeFileSync(join(root, path), content);
  }
  return root;
}

/** Everything below a folder: files by their text, links by their target, empty folders as null. */
export function snapshot(root: string, prefix = '', found: Record<string, string | null> = {}) {
  const entries = fs.readdirSync(join(root, prefix), { withFileTypes: true });
  if (entries.length === 0 && prefix) found[prefix] = null;
  for (const entry of entries) {
    const path = prefix + entry.name;
    if (entry.isDirectory()) snapshot(root, `${path}/`, found);
    else if (entry.isSymbolicLink()) found[path] = `-> ${fs.readlinkSync(join(root, path))}`;
    else found[path] = fs.readFileSync(join(root, path), 'utf8');
  }
  return found;
}

export function zip(files: Files, level: 0 | 6 = 6) {
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level }));
}

/** Bundles a script in this folder as the command is bundled, far from any node_modules. */
export function bundled(script: string) {
  const outfile = join(folderWith(), 'script.mjs');
  const js = "import { createRequire as r } from 'node:module'; const require = r(import.meta.url);";
  const stdin = { contents: script, resolveDir: import.meta.dirname };
  buildSync({ stdin, outfile, bundle: true, format: 'esm', platform: 'node', banner: { js } });
  return outfile;
}

export function assertFails(action: () => unknown, code: string, message = /./) {
  assert.throws(action, (error) => {
    assert.ok(error instanceof IOError, String(error));
    assert.equal(error.code, code, error.message);
    assert.match(error.message, message);
    return true;
  });
}
