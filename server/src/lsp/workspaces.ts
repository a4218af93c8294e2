import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { localPathOf } from '../io/uri-spelling.js';
import type { URI } from '../uri/uri.js';
import { isMarkedAsRoot, findRoot } from '../workspace/layout/find-root.js';
import { foldersUpward, isVast, isWithin } from '../io/disk/paths.js';
import { Workspace } from '../workspace/workspace.js';

/** A folder that does not exist, as the root for buffers that have no place on disk. */
const NOWHERE = join(tmpdir(), 'emf-language-server-no-folder');

export interface WorkspaceListener {
  added?(workspace: Workspace): void;
  removed?(workspace: Workspace): void;
}

/** The editor's folders, and one workspace more for each file that was opened outside them. */
export class Workspaces {
  readonly #folders = new Map<string, Workspace>();
  readonly #lone = new Map<string, Workspace>();
  readonly #listeners: WorkspaceListener[] = [];

  constructor(private readonly create: (root: string, shallow: boolean) => Workspace) {}

  get all(): Workspace[] {
    return [...this.#folders.values(), ...this.#lone.values()];
  }

  get folders(): Workspace[] {
    return [...this.#folders.values()];
  }

  listen(listener: WorkspaceListener): void {
    this.#listeners.push(listener);
    for (const workspace of this.all) listener.added?.(workspace);
  }

  addFolder(root: string): void {
    if (!this.#folders.has(root)) this.#add(this.#folders, root, false);
  }

  removeFolder(root: string): void {
    this.#remove(this.#folders, root);
  }

  /** Drops the workspaces of lone files, except those that still serve one of the given documents. */
  keepOnlyFor(uris: readonly URI[]): void {
    if (this.#lone.size === 0) return;
    const needed = new Set(uris.map((uri) => this.of(uri)));
    for (const [root, workspace] of this.#lone) if (!needed.has(workspace)) this.#remove(this.#lone, root);
  }

  /** The workspace that answers for a document. */
  of(uri: URI): Workspace {
    const path = localPathOf(uri);
    if (path === undefined) return this.all.at(0) ?? this.#add(this.#lone, NOWHERE, true);
    const owner =
      innermost(this.folders, path) ??
      this.folders.find(({ layout }) => layout.watchedOutside.some((place) => isWithin(place, path)));
    if (owner) return owner;
    const { root, shallow } = loneRootOf(path);
    return this.#lone.get(root) ?? this.#add(this.#lone, root, shallow);
  }

  #add(group: Map<string, Workspace>, root: string, shallow: boolean): Workspace {
    const workspace = this.create(root, shallow);
    group.set(root, workspace);
    for (const listener of this.#listeners) listener.added?.(workspace);
    return workspace;
  }

  #remove(group: Map<string, Workspace>, root: string): void {
    const workspace = group.get(root);
    if (!workspace) return;
    group.delete(root);
    for (const listener of this.#listeners) listener.removed?.(workspace);
  }
}

export function innermost(workspaces: readonly Workspace[], path: string): Workspace | undefined {
  return workspaces.filter(({ root }) => isWithin(root, path)).sort((a, b) => b.root.length - a.root.length)[0];
}

/** The repository around a file, else its project, else just its folder: a home folder is too much to scan. */
function loneRootOf(path: string): { root: string; shallow: boolean } {
  const repository = findRoot(path);
  if (!isVast(repository) && isMarkedAsRoot(repository)) return { root: repository, shallow: false };
  const project = foldersUpward(dirname(path)).find(
    (folder) => !isVast(folder) && existsSync(join(folder, '.project')),
  );
  return { root: project ?? dirname(path), shallow: project === undefined };
}
