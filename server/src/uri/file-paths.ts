// File system paths to URI text and back. Node's pathToFileURL will not do: it makes paths absolute, and escapes otherwise.
import { decode, encodePath } from './escapes.js';
import type { Parts } from './parts.js';

export interface PathOptions {
  /** Whether paths have backslashes and drive letters. Default: as on the running system. */
  readonly windows?: boolean;
}

const ON_WINDOWS = process.platform === 'win32';
const DRIVE = /^[A-Za-z]:(?:\/|$)/;
/** `\\?\C:\…` and `\\?\UNC\host\…`, which lift the limit on a path's length and name the same files. */
const LONG_PATH_PREFIX = /^\/\/\?\/(?:(?=[A-Za-z]:)|(UNC\/))/i;

/** A `file:` URI for an absolute path, a relative URI for a relative one. */
export function pathToURIText(path: string, { windows = ON_WINDOWS }: PathOptions): string {
  const slashed = windows
    ? path.replaceAll('\\', '/').replace(LONG_PATH_PREFIX, (_, share) => (share ? '//' : ''))
    : path;
  const text = encodePath(slashed, false);
  if (windows && DRIVE.test(text)) return 'file:/' + text;
  if (text.startsWith('/')) return 'file:' + text;
  // A colon in the first name would be read as the end of a scheme.
  return text.replace(/^[^/]*/, (name) => name.replaceAll(':', '%3A'));
}

export function partsToPath(parts: Parts, { windows = ON_WINDOWS }: PathOptions): string {
  const separator = windows ? '\\' : '/';
  let root = parts.authority ? separator + separator + parts.authority : '';
  if (parts.device !== undefined) {
    // A device that is no drive is only a top folder whose name ends with a colon.
    root += root === '' && DRIVE.test(parts.device) ? parts.device : separator + parts.device;
  }
  const path = decode(root + (parts.absolutePath ? separator : '') + parts.segments.join(separator));
  // VS Code escapes the colon of a drive, which then parses as a segment.
  return windows ? path.replace(/^\\(?=[A-Za-z]:(?:\\|$))/, '') : path;
}
