// One spelling for each file and archive entry, worked out from the text alone.
import { containerOf, replaceContainer } from '../uri/archive-uris.js';
import { cleanPath, locationOf } from '../uri/locations.js';
import { URI } from '../uri/uri.js';

/** A POSIX `file:` URI with nothing to decode or tidy up. Nearly all are, and each is asked about many times. */
const PLAIN_FILE = process.platform === 'win32' ? /(?!)/ : /^file:(?:\/(?!\.\.?(?:\/|$))[\w.+-]+)+\/?$/;

/** One URI is asked about several times in a row. */
let last: { readonly uri: URI; readonly path: string | undefined } | undefined;

function plainPathOf(uri: URI): string | undefined {
  if (last?.uri !== uri) {
    const text = uri.toString();
    last = { uri, path: PLAIN_FILE.test(text) ? text.slice('file:'.length) : undefined };
  }
  return last.path;
}

/** The path of a normalized URI that names a file; undefined for an archive's entry, a buffer or a built-in. */
export function localPathOf(uri: URI): string | undefined {
  return uri.scheme === 'file' ? (plainPathOf(uri) ?? uri.toFileString()) : undefined;
}

/** The decoded path of a `file:` URI, with forward slashes: `/a/b`, `/C:/a` or `//host/share/a`. */
function portablePath(uri: URI): string {
  const plain = plainPathOf(uri);
  if (plain !== undefined) return plain;
  const path = URI.decode(locationOf(uri).slice('file:'.length)).replace(/^\/\/(?:localhost)?(?=\/)/i, '');
  const drive = /^[/\\]*([a-z]):(?=[/\\]|$)/i.exec(path);
  if (drive) return `/${drive[1].toUpperCase()}:${cleanPath(forwardSlashes(path.slice(drive[0].length)))}`;
  const share = /^[/\\]{2,}([^/\\]+)/.exec(path);
  if (share) return `//${share[1].toLowerCase()}${cleanPath(forwardSlashes(path.slice(share[0].length)))}`;
  const local = process.platform === 'win32' ? forwardSlashes(path) : path;
  if (local.startsWith('/')) return cleanPath(local);
  return portablePath(URI.createFileURI(`${process.cwd()}/${local}`));
}

function forwardSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

/** The path to hand to the file system. */
export function filePathOf(uri: URI): string {
  const path = portablePath(uri);
  return process.platform === 'win32' ? path.replace(/^\/(?=[A-Z]:)/, '').replaceAll('/', '\\') : path;
}

/** `//host/share` if the file, or the archive that holds it, lies on a network share. */
export function shareOf(uri: URI): string | undefined {
  if (plainPathOf(uri) !== undefined) return undefined;
  const file = containerOf(uri);
  if (file.scheme !== 'file') return undefined;
  return /^\/[/\\][^/\\]*(?:[/\\][^/\\]*)?/.exec(portablePath(file))?.[0].toLowerCase();
}

/** Drops the query and the fragment of a `file:` or archive URI. Other URIs stay as they are. */
export function canonicalURI(uri: URI): URI {
  return replaceContainer(uri, (file) =>
    file.scheme !== 'file' || plainPathOf(file) !== undefined ? file : URI.createFileURI(filePathOf(file)),
  );
}
