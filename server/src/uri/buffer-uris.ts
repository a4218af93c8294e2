// Our names for an editor's buffers that have no place on disk.
import { URI } from './uri.js';

/** What a buffer's relative hrefs are resolved against. Nothing can be read there. */
export const NO_FOLDER: URI = URI.createURI('buffer:/');

/** The editor's URI is only a name here, whatever characters it has. */
export function bufferURI(editorURI: string): URI {
  return URI.createURI(`buffer:${encodeURIComponent(editorURI)}`);
}

export function isBuffer(uri: URI): boolean {
  return uri.scheme === 'buffer';
}

/** Whether a buffer shows a file of another time or place, as a `git:` one does. It is no part of the workspace. */
export function isSnapshot(uri: URI): boolean {
  return isBuffer(uri) && !/^buffer:untitled%3A/i.test(uri.toString());
}
