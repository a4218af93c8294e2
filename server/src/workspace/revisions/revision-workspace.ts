// A workspace as a revision had it. Only the files that differ come from git, so bundles that git ignores stay in sight.
import { basename, dirname, join } from 'node:path';
import { addTo, memoize } from '../../base/groups.js';
import { entriesOf } from '../../io/disk/paths.js';
import { IOError } from '../../io/io-error.js';
import type { URIAttributes, URIHandler } from '../../io/uri-handler.js';
import { localPathOf } from '../../io/uri-spelling.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { URI } from '../../uri/uri.js';
import { Workspace, type WorkspaceOptions } from '../workspace.js';
import { differingPaths } from './changed-files.js';
import type { Repository, Revision } from './repository.js';

export function workspaceAt(repository: Repository, revision: Revision, options: WorkspaceOptions): Workspace {
  if (revision.isWorkingTree) return new Workspace(repository.folder, options);
  const handler = new RevisionHandler(repository, revision);
  const workspace = new Workspace(repository.folder, { ...options, overlay: handler.overlay });
  workspace.uriConverter.uriHandlers.unshift(handler);
  return workspace;
}

/** Visits a document in each of several workspaces at once. Where there is no URI, the version is undefined. */
export function visitVersions<T>(
  places: readonly (readonly [Workspace, URI | undefined])[],
  read: (versions: (LoadedDocument | undefined)[]) => T,
): T {
  if (places.length === 0) return read([]);
  const [[workspace, uri], ...others] = places;
  const readWith = (version?: LoadedDocument): T => visitVersions(others, (rest) => read([version, ...rest]));
  return uri ? workspace.visit(uri, readWith) : readWith();
}

/** Serves the files that differ from the disk's, and lists the folders above them. */
class RevisionHandler implements URIHandler {
  /** By absolute path: whether the revision has the file. */
  readonly overlay = new Map<string, boolean>();
  readonly #files = new Map<string, string>();
  /** By folder: the paths in it that lead to files of the revision. */
  readonly #entries = new Map<string, string[]>();
  readonly #read: (file: string) => Buffer;

  constructor({ folder, workingTree }: Repository, revision: Revision) {
    this.#read = memoize((file) => revision.read(file));
    for (const file of differingPaths(revision, workingTree)) {
      let path = join(folder, file);
      this.overlay.set(path, revision.files.has(file));
      if (!this.#entries.has(dirname(path))) this.#entries.set(dirname(path), []);
      if (!revision.files.has(file)) continue;
      this.#files.set(path, file);
      for (; path.length > folder.length; path = dirname(path)) addTo(this.#entries, dirname(path), basename(path));
    }
  }

  canHandle(uri: URI): boolean {
    const path = pathOf(uri);
    return this.overlay.has(path) || this.#entries.has(path);
  }

  getAttributes(uri: URI): URIAttributes | undefined {
    if (this.#files.has(pathOf(uri))) return { timeStamp: 0, length: this.read(uri).length, readOnly: true };
    return this.#entries.has(pathOf(uri)) ? { directory: true } : undefined;
  }

  read(uri: URI): Uint8Array {
    const file = this.#files.get(pathOf(uri));
    if (file === undefined) throw new IOError('missing-document', uri, `The revision has no file ${pathOf(uri)}.`);
    // A reader may change the bytes that it is given.
    return Buffer.from(this.#read(file));
  }

  list(uri: URI): string[] {
    const folder = pathOf(uri);
    const onDisk = entriesOf(folder).flatMap(({ name }) => (this.overlay.has(join(folder, name)) ? [] : name));
    return [...new Set([...onDisk, ...(this.#entries.get(folder) ?? [])])];
  }
}

function pathOf(uri: URI): string {
  return localPathOf(uri)?.replace(/(?<=[^:])[\\/]$/, '') ?? '';
}
