import { dirname, join, relative, resolve } from 'node:path';
import { entriesOf, isNetworkShare, realPathOf, statOf } from '../../io/disk/paths.js';
import { git, recordsOf } from '../git.js';

export const GIT_EXCLUDE_FILE = join('.git', 'info', 'exclude');

type ReadFile = (path: string) => string | undefined;

/** A folder with a `.git`: a repository's main working tree, a linked worktree or a submodule. */
export class Checkout {
  readonly excludeFile: string;
  readonly indexFile: string;
  /** The folders of the repository's linked worktrees. They hold other revisions of the same files. */
  readonly worktrees: ReadonlySet<string>;
  readonly #scanned: string;
  #trackedAndIgnored: ReadonlySet<string> | undefined;

  /** `scanned` is the part that matters: `top` itself, or a folder in it. */
  constructor(top: string, scanned: string, readFile: ReadFile) {
    this.#scanned = scanned;
    const own = pathNamedIn(join(top, '.git'), readFile) ?? join(top, '.git');
    const common = pathNamedIn(join(own, 'commondir'), readFile) ?? own;
    this.excludeFile = join(common, 'info', 'exclude');
    this.indexFile = join(own, 'index');
    // A bare repository has no files of its own, so its worktrees double nothing.
    const entries = statOf(this.indexFile) ? entriesOf(join(common, 'worktrees')) : [];
    const folders = entries.flatMap(({ name }) => {
      const marker = pathNamedIn(join(common, 'worktrees', name, 'gitdir'), readFile);
      return (marker && statOf(marker)?.isFile() && realPathOf(dirname(marker))) || [];
    });
    this.worktrees = new Set(folders.map((folder) => join(top, relative(realPathOf(top) ?? top, folder))));
  }

  /** Whether git tracks an ignored file, or a file in an ignored folder. It is asked once, when that first matters. */
  tracksIgnored(path: string): boolean {
    return (this.#trackedAndIgnored ??= this.#list()).has(path.normalize());
  }

  /** Whether `tracksIgnored` would answer otherwise now. Git writes its index far more often than that. */
  isOutdated(): boolean {
    const before = this.#trackedAndIgnored;
    if (!before) return false;
    const now = this.#list();
    return now.size !== before.size || [...now].some((path) => !before.has(path));
  }

  #list(): Set<string> {
    const paths = new Set<string>();
    if (!statOf(this.indexFile)) return paths;
    const listed = git(this.#scanned, ['ls-files', '-z', '--cached', '--ignored', '--exclude-standard']);
    for (const file of recordsOf(listed))
      for (let path = join(this.#scanned, file).normalize(); !paths.has(path); path = dirname(path)) paths.add(path);
    return paths;
  }
}

/** Git links its folders by small files that hold a path. */
function pathNamedIn(file: string, readFile: ReadFile): string | undefined {
  const text = statOf(file)?.isFile() ? readFile(file) : undefined;
  const path = text?.replace(/^gitdir: /, '').trim();
  return path && !isNetworkShare(path) ? resolve(dirname(file), path) : undefined;
}
