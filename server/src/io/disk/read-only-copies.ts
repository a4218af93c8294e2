import fs from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import lazy from '../../base/lazy-libraries.cjs';
import { rename } from '../changes/atomic-write.js';
import { cacheFolder, digestOf, makePrivateFolder } from './private-folders.js';
import { decodeText, encodeText } from '../encodings/text-codec.js';
import { declaredEncoding } from '../encodings/text-decoding.js';

const FOLDER = 'copies-v1';
const KEY_LENGTH = 20;

/**
 * Files that stand in for archive entries and built-in documents, for editors that open only files.
 * A copy is `KEY/NAME`, where KEY is a digest of its logical URI, and `KEY.uri` holds that URI.
 */
export class ReadOnlyCopies {
  private readonly folder = join(cacheFolder(), FOLDER);

  /** The path of a copy that holds `text`. */
  pathFor(logicalURI: string, fileName: string, text: string): string {
    const home = join(this.folder, keyOf(logicalURI));
    const path = join(home, safeName(fileName));
    makePrivateFolder(this.folder);
    makePrivateFolder(home);
    refresh(`${home}.uri`, Buffer.from(logicalURI));
    refresh(path, bytesOf(text));
    return path;
  }

  /** What a copy stands for, also if an earlier run made it. Undefined for any other path. */
  logicalURIOf(path: string): string | undefined {
    const [folder, key] = path.split(sep === '/' ? '/' : /[/\\]/).slice(-3);
    if (folder !== FOLDER) return undefined;
    try {
      // An editor may have resolved the links on the way to the cache.
      if (relative(fs.realpathSync(this.folder), fs.realpathSync(dirname(dirname(path)))) !== '') return undefined;
      const logicalURI = fs.readFileSync(join(this.folder, `${key}.uri`), 'utf8');
      return keyOf(logicalURI) === key ? logicalURI : undefined;
    } catch {
      return undefined;
    }
  }
}

function keyOf(logicalURI: string): string {
  return digestOf(logicalURI).slice(0, KEY_LENGTH);
}

/** One segment that is an ordinary file's name on every system. */
function safeName(fileName: string): string {
  const characters = [...fileName.slice(fileName.search(/[^/\\]*$/)).replace(/[\p{Cc}<>:"|?*]|[. ]$/gu, '_')];
  const kept = characters.slice(-200);
  while (Buffer.byteLength(kept.join('')) > 200) kept.shift();
  const name = kept.join('');
  return /^(?:$|(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))/i.test(name) ? `_${name}` : name;
}

/** Editors mostly assume UTF-8, and positions must agree. A mark tells the others to ignore the declaration. */
function bytesOf(text: string): Uint8Array {
  const plain = Buffer.from(text);
  const needsMark = declaredEncoding(text) !== undefined && decodeText(plain).text !== text;
  return needsMark ? encodeText(plain.toString(), { encoding: 'UTF-8', bom: true }) : plain;
}

function refresh(path: string, bytes: Uint8Array): void {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  if (stats?.isFile() && stats.size === bytes.length && fs.readFileSync(path).equals(bytes)) return;
  const temporary = `${path}.${process.pid}.${lazy.workerThreads().threadId}.tmp`;
  fs.rmSync(temporary, { force: true });
  fs.writeFileSync(temporary, bytes, { mode: 0o400, flag: 'wx' });
  // Windows does not replace a read-only file.
  if (stats?.isFile()) fs.chmodSync(path, 0o600);
  rename(temporary, path);
}
