import { join } from 'node:path';
import { URI } from '../../uri/uri.js';
import type { Workspace, WorkspaceOptions } from '../workspace.js';
import { affectedBy } from './affected.js';
import { changedFiles, differingPaths } from './changed-files.js';
import type { Repository } from './repository.js';
import { workspaceAt } from './revision-workspace.js';

/** A workspace as a revision had it, and how today's differs. */
export class Past {
  readonly workspace: Workspace;
  readonly #today: Workspace;
  readonly #changedPaths: readonly string[];
  /** By the path of a changed file: its path in the revision, or undefined if it is new. */
  readonly #origins: ReadonlyMap<string | undefined, string | undefined>;

  constructor(today: Workspace, repository: Repository, revision: string, options: WorkspaceOptions) {
    const revisions = [repository.revision(revision), repository.workingTree] as const;
    this.workspace = workspaceAt(repository, revisions[0], options);
    this.#today = today;
    this.#changedPaths = differingPaths(...revisions);
    this.#origins = new Map(changedFiles(...revisions).map(({ before, after }) => [after?.normalize(), before]));
  }

  /** Those of today's documents whose problems may differ from the revision's. */
  affected(uris: readonly URI[]): readonly URI[] {
    return affectedBy(this.#changedPaths, this.#today, this.workspace, uris);
  }

  hasChanged(uri: URI): boolean {
    return this.#origins.has(this.#fileOf(uri));
  }

  /** Where the revision had one of today's files. Undefined if it is new. */
  originOf(uri: URI): URI | undefined {
    if (!this.hasChanged(uri)) return uri;
    const origin = this.#origins.get(this.#fileOf(uri));
    return origin === undefined ? undefined : URI.createFileURI(join(this.workspace.root, origin));
  }

  #fileOf(uri: URI): string {
    return this.#today.displayName(uri).normalize();
  }
}
