// Whether a file or folder that came or went can change where an href leads.
import { foldName } from '../io/disk/file-identity.js';
import type { DocumentLocation } from '../resource/link/document-locator.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { withoutArchiveSchemes } from '../uri/archive-uris.js';
import { URI } from '../uri/uri.js';
import { shared } from './index/compact.js';

/** The last name in a URI or path, without the differences of spelling that an href is forgiven. */
function foldedName(place: string): string {
  const decoded = URI.decode(place);
  return foldName(decoded.slice(Math.max(decoded.lastIndexOf('/'), decoded.lastIndexOf('\\')) + 1));
}

/** The documents that were looked for on behalf of one document. It errs on the side of being touched. */
export class SoughtPlaces {
  /** Normalized URIs: where the documents are, or would be. */
  readonly uris: readonly string[];
  readonly #documentParts: readonly string[];
  readonly #searchedFolders: readonly string[];
  #foldedNames: readonly string[] | undefined;

  /** What `isSettled` accepts is left out. */
  constructor(
    document: LoadedDocument,
    more: Iterable<string> = [],
    isSettled?: (location: DocumentLocation) => boolean,
  ) {
    const locations = [...document.links.locations].filter(([, location]) => !isSettled?.(location));
    const located = locations.map(([, { uri }]) => uri.toString());
    this.uris = [...new Set([...located, ...more])].map(shared);
    this.#documentParts = locations.map(([part]) => shared(part));
    this.#searchedFolders = [...(document.links.search?.folders ?? [])].map(shared);
  }

  /** An href has several readings, and all end in the name that it spells or in the one that a map gives it. */
  get #names(): readonly string[] {
    return (this.#foldedNames ??= [...new Set([...this.uris, ...this.#documentParts].map(foldedName))].map(shared));
  }

  /** A test for whether any of these files, folders or archives is, or holds, a sought place. */
  static touchedBy(changed: readonly URI[]): (places: SoughtPlaces) => boolean {
    const names = new Set(changed.map((uri) => foldedName(uri.toString())));
    const isInside = insideAny(changed);
    const holdsChange = (folder: string): boolean => changed.some((uri) => uri.toString().startsWith(folder));
    return (places) =>
      places.#names.some((name) => names.has(name)) ||
      places.uris.some(isInside) ||
      places.#searchedFolders.some(holdsChange);
  }
}

/** A test for whether a normalized URI is one of the given ones, or lies in one that is a folder or an archive. */
export function insideAny(containers: readonly URI[]): (uri: string) => boolean {
  const keys = new Set(containers.map((uri) => uri.toString()));
  return (uri) => {
    const place = withoutArchiveSchemes(uri);
    return keys.has(place) || [...place.matchAll(/[/!]/g)].some(({ index }) => keys.has(place.slice(0, index)));
  };
}
