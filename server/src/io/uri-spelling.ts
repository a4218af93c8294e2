// One spelling for each file and archive entry, worked out from the text alone.
import { posix } from 'node:path';
import { URI } from '../uri/uri.js';

const ARCHIVE_SCHEMES = /^(?:(?:archive|jar|zip):)+/i;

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

export function isFileURI(uri: URI): boolean {
  return uri.scheme === 'file';
}

/** The path of a normalized URI that names a file; undefined for an archive's entry, a buffer or a built-in. */
export function localPathOf(uri: URI): string | undefined {
  return uri.scheme === 'file' ? (plainPathOf(uri) ?? uri.toFileString()) : undefined;
}

export function isArchiveURI(uri: URI): boolean {
  return ARCHIVE_SCHEMES.test(uri.toString());
}

/** The text of a URI before its query and fragment. */
export function locationOf(uri: URI): string {
  const text = uri.toString();
  const end = text.search(/[?#]/);
  return end < 0 ? text : text.slice(0, end);
}

export function withFragmentOf(original: URI, uri: URI): URI {
  return original.fragment === undefined ? uri : uri.appendFragment(original.fragment);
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

/** An absolute path without empty and dot segments. */
export function cleanPath(path: string): string {
  return posix.normalize(`/${path}`);
}

/** The path to hand to the file system. */
export function filePathOf(uri: URI): string {
  const path = portablePath(uri);
  return process.platform === 'win32' ? path.replace(/^\/(?=[A-Z]:)/, '').replaceAll('/', '\\') : path;
}

/** `//host/share` if the file, or the archive that holds it, lies on a network share. */
export function shareOf(uri: URI): string | undefined {
  if (plainPathOf(uri) !== undefined) return undefined;
  const file = isArchiveURI(uri) ? splitArchiveURI(uri).container : uri;
  if (!isFileURI(file)) return undefined;
  return /^\/[/\\][^/\\]*(?:[/\\][^/\\]*)?/.exec(portablePath(file))?.[0].toLowerCase();
}

export interface ArchiveLocation {
  /** The outermost archive. */
  readonly container: URI;
  /** The decoded entry path in each archive, from the outside in. A folder's is empty or ends in a slash. */
  readonly paths: readonly string[];
}

/** Takes both ways to write nesting: with a scheme for each `!/`, and with one for all. */
export function splitArchiveURI(uri: URI): ArchiveLocation {
  const [container, ...paths] = locationOf(uri).replace(ARCHIVE_SCHEMES, '').split('!/');
  return { container: URI.createURI(container), paths: paths.map((path) => cleanPath(URI.decode(path)).slice(1)) };
}

/** The URI of an entry, or without a path of the archive's root folder. */
export function archiveURI(container: URI, path = ''): URI {
  const hideSeparators = (text: string): string => text.replace(/!(?=\/)/g, '%21');
  const outer = isArchiveURI(container) ? locationOf(container) : hideSeparators(locationOf(container));
  return URI.createURI(`archive:${outer}!/${hideSeparators(encodePath(path))}`);
}

export function joinArchiveURI({ container, paths }: ArchiveLocation): URI {
  return paths.reduce(archiveURI, container);
}

export function encodePath(path: string): string {
  return path.replace(/[^/]+/g, (segment) => URI.encodeSegment(segment, false));
}

/** Drops the query and the fragment of a `file:` or archive URI. Other URIs stay as they are. */
export function canonicalURI(uri: URI): URI {
  if (isFileURI(uri)) return plainPathOf(uri) !== undefined ? uri : URI.createFileURI(filePathOf(uri));
  if (!isArchiveURI(uri)) return uri;
  const { container, paths } = splitArchiveURI(uri);
  return joinArchiveURI({ container: canonicalURI(container), paths });
}
