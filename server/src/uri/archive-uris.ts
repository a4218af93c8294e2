// URIs of entries in zip files, such as `archive:file:/a.jar!/model/a.ecore`. `jar:` and `zip:` mean the same.
import { encodePath } from './escapes.js';
import { cleanPath, locationOf } from './locations.js';
import { URI } from './uri.js';

const ARCHIVE_SCHEMES = /^(?:(?:archive|jar|zip):)+/i;

export interface ArchiveLocation {
  /** The outermost archive. */
  readonly container: URI;
  /** The decoded entry path in each archive, from the outside in. A folder's is empty or ends in a slash. */
  readonly paths: readonly string[];
}

/** `file:/a.jar!/b` for `archive:file:/a.jar!/b`. Any other text stays as it is. */
export function withoutArchiveSchemes(text: string): string {
  return text.replace(ARCHIVE_SCHEMES, '');
}

/** Whether the text of a URI names a file, or an entry of an archive that is one. */
export function namesFile(text: string): boolean {
  return /^file:/i.test(withoutArchiveSchemes(text));
}

/** The outermost archive of an entry. Any other URI stays as it is. */
export function containerOf(uri: URI): URI {
  return uri.isArchive ? splitArchiveURI(uri).container : uri;
}

/** Takes both ways to write nesting: with a scheme for each `!/`, and with one for all. */
export function splitArchiveURI(uri: URI): ArchiveLocation {
  const [container, ...paths] = withoutArchiveSchemes(locationOf(uri)).split('!/');
  return { container: URI.createURI(container), paths: paths.map((path) => cleanPath(URI.decode(path)).slice(1)) };
}

export function joinArchiveURI({ container, paths }: ArchiveLocation): URI {
  return paths.reduce(archiveURI, container);
}

/** The URI of an entry, or without a path of the archive's root folder. */
export function archiveURI(container: URI, path = ''): URI {
  const hideSeparators = (text: string): string => text.replace(/!(?=\/)/g, '%21');
  const outer = container.isArchive ? locationOf(container) : hideSeparators(locationOf(container));
  return URI.createURI(`archive:${outer}!/${hideSeparators(encodePath(path))}`);
}

/** The same entry of an archive that `replace` puts elsewhere. Any other URI is replaced itself. */
export function replaceContainer(uri: URI, replace: (container: URI) => URI): URI {
  if (!uri.isArchive) return replace(uri);
  const { container, paths } = splitArchiveURI(uri);
  return joinArchiveURI({ container: replace(container), paths });
}
