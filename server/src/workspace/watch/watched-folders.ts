// Which folders must be watched so that a workspace stays true.
import { dirname, join } from 'node:path';
import { entriesOf, foldersUpward, isVast, statOf } from '../../io/disk/paths.js';
import { containerOf, namesFile } from '../../uri/archive-uris.js';
import { URI } from '../../uri/uri.js';
import type { Workspace } from '../workspace.js';

/** Of one bundle or mapped folder, the outermost first. Files that are in use are watched at any depth. */
const MOST_FOLDERS_IN_PLACE = 1000;

/** The files on disk that documents were read from or looked for at. */
export function soughtPaths({ resourceSet, index, uriConverter }: Workspace): string[] {
  const keys = new Set<string>();
  for (const { sought } of index.indexer.store.records.values()) for (const key of sought.uris) keys.add(key);
  for (const { document, normalizedURI } of resourceSet.loadedResources) {
    keys.add(normalizedURI.toString());
    for (const { uri } of document?.links.locations.values() ?? []) keys.add(uri.toString());
  }
  return [...keys]
    .filter((key) => namesFile(key) && !index.indexer.store.records.has(key))
    .map((key) => URI.createURI(key))
    .filter((uri) => uriConverter.canRead(uri))
    .flatMap((uri) => containerOf(uri).toFileString() ?? []);
}

function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

function foldersIn(place: string): string[] {
  const folders = isFolder(place) ? [place] : [];
  for (const folder of folders) {
    if (folders.length >= MOST_FOLDERS_IN_PLACE) break;
    for (const entry of entriesOf(folder))
      if (entry.isDirectory() && entry.name !== '.git') folders.push(join(folder, entry.name));
  }
  return folders.slice(0, MOST_FOLDERS_IN_PLACE);
}

/** The folders of bundles and maps that the scan does not reach. */
export function unscannedFolders({ layout }: Workspace): string[] {
  return layout.unscannedPlaces.flatMap(foldersIn);
}

/** The unscanned folders in which a file that matters is, or the first folder on the way to it would appear. */
export function foldersAround({ layout }: Workspace, sought: readonly string[]): string[] {
  const parents = new Set([...layout.unscannedPlaces, ...sought].map(dirname));
  return [...parents]
    .filter((parent) => !layout.folders.has(parent))
    .flatMap((parent) => foldersUpward(parent).find(isFolder) ?? [])
    .filter((folder) => !layout.folders.has(folder) && !isVast(folder));
}
