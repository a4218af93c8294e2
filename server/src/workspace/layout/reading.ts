import { isAscii } from 'node:buffer';
import { closeSync, constants, openSync, readSync } from 'node:fs';
import { IOError } from '../../io/io-error.js';
import type { URIConverter } from '../../io/uri-converter.js';
import { URI } from '../../uri/uri.js';

/** The result, or undefined if a file cannot be read or a URI is bad. Discovery goes on without either. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof IOError || error instanceof URIError) return undefined;
    throw error;
  }
}

export function readFileText(converter: URIConverter, path: string): string | undefined {
  return attempt(() => converter.readText(URI.createFileURI(path)).text);
}

const smallFile = Buffer.allocUnsafeSlow(2 ** 16);

/**
 * The same for a path known to be a regular file. Hundreds of small ASCII descriptors lie on the way to the first
 * answer, and this reads them with a fraction of the converter's system calls.
 */
export function readRegularFileText(converter: URIConverter, path: string): string | undefined {
  const isEdited = converter.buffers.size > 0 && converter.buffers.has(URI.createFileURI(path).toString());
  return (isEdited ? undefined : readSmallAscii(path)) ?? readFileText(converter, path);
}

function readSmallAscii(path: string): string | undefined {
  let file: number | undefined;
  try {
    file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const bytes = smallFile.subarray(0, readSync(file, smallFile, 0, smallFile.length, 0));
    return bytes.length < smallFile.length && isAscii(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** The URI of a `/`-separated path, not yet encoded, below a folder or an archive's root. */
export function uriBelow(folder: URI, path: string): URI {
  const segments = path.split('/').map((segment) => URI.encodeSegment(segment, false));
  return URI.createURI(folder.toString() + segments.join('/'));
}

export function archiveRoot(path: string): URI {
  return URI.createURI(`archive:${URI.createFileURI(path).toString().replaceAll('!', '%21')}!/`);
}

/** The file or folder of a normalized URI; for an archive's entry, the outermost archive. */
export function pathOnDisk(uri: URI): string | undefined {
  const file = uri.isArchive ? URI.createURI(uri.toString().replace(/^(?:archive:)+(.*?)!\/.*/, '$1')) : uri;
  return file.isFile && !file.isRelative ? file.trimFragment().toFileString() : undefined;
}
