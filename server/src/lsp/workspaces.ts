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

/** What another thread needs to have the same workspace. */
export interface WorkspaceDescription {
  readonly root: string;
  readonly isFolder: boolean;
  readonly shallow: boolean;
  readonly settings: unknown;
  /** Its evidence. */
  readonly proven: readonly string[];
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

  at(root: string): Workspace | undefined {
    return this.all.find((workspace) => workspace.root === root);
  }

  /** The innermost workspace around a file. Unlike `of`, it never makes one. */
  around(uri: URI): Workspace | undefined {
    const path = localPathOf(uri);
    return path === undefined ? undefined : innermost(this.all, path);
  }

  describe(): WorkspaceDescription[] {
    return [this.#folders, this.#lone].flatMap((group) =>
      [...group].map(([root, { options, evidence }]) => ({
        root,
        isFolder: group === this.#folders,
        shallow: options.shallow ?? false,
        settings: options.settings,
        proven: [...evidence.proven],
      })),
    );
  }

  /** Comes to have just these, with their settings. */
  follow(wanted: readonly WorkspaceDescription[]): void {
    for (const group of [this.#folders, this.#lone]) {
      const ours = wanted.filter(({ isFolder }) => isFolder === (group === this.#folders));
      for (const root of group.keys()) if (!ours.some((each) => each.root === root)) this.#remove(group, root);
      for (const { root, shallow, settings } of ours)
        (group.get(root) ?? this.#add(group, root, shallow)).setSettings(settings);
    }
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

function innermost(workspaces: readonly Workspace[], path: string): Workspace | undefined {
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
