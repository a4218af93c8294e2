// Windows and macOS watch a whole tree at once, and a watch inside a folder stops Windows users from renaming it.
// Linux takes one watch for each folder. chokidar and Node's recursive mode would add one for each file there, which
// costs start-up time, memory and the system's limited watches.
import { watch, type FSWatcher } from 'node:fs';
import { dirname, join } from 'node:path';
import { groupBy } from '../../base/groups.js';
import { entriesOf, foldersUpward, isVast, statOf } from '../../io/disk/paths.js';
import { isJar } from '../layout/bundle-locations.js';
import type { Layout } from '../layout/layout.js';
import { describedBy } from '../layout/walk.js';
import { mayBeModel } from '../model-files.js';
import { Pacer } from '../../base/pacer.js';
import type { Workspace } from '../workspace.js';
import { foldersAround, soughtPaths, unscannedFolders } from './watched-folders.js';

/** Events are handed on once none has come for this long, */
const QUIET_MS = 40;
/** or the first has waited this long. */
const LONGEST_WAIT_MS = 300;
/** File times lag a little behind the clock. */
const CLOCK_SLACK_MS = 20;
const WATCHES_TREES = process.platform === 'win32' || process.platform === 'darwin';

export interface WatcherOptions {
  /** False while somebody else reports what happens in the scanned folders. */
  watchesScanned(): boolean;
  /** Gets each batch of paths that may have been created, changed or deleted. */
  onChange(paths: string[]): void;
  /** Called once, when the system refuses a watch. */
  onExhausted(error: Error): void;
}

/** Whether a watch on this folder also sees all folders below it. */
function isTree(folder: string): boolean {
  return WATCHES_TREES && !isVast(folder);
}

export class WorkspaceWatcher {
  /** Paths that matter, besides those that the workspace's own documents lead to. */
  alsoSought: readonly string[] = [];
  /** When the workspace last forgot what it had read. No thread holds anything that was read earlier. */
  #forgetTime = Date.now();
  readonly #watchers = new Map<string, FSWatcher>();
  /** Each folder whose changes are reported, and the folder whose watch sees them. */
  readonly #watched = new Map<string, string>();
  readonly #batch = new Set<string>();
  readonly #unscannedFolders = new WeakMap<Layout, string[]>();
  #batchStart = 0;
  #timer: NodeJS.Timeout | undefined;
  /** Each update, and closing, ends the update before it. */
  #generation = 0;
  #isExhausted = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly options: WatcherOptions,
  ) {
    workspace.onDidChange(({ scopes }) => scopes.has('layout') && (this.#forgetTime = Date.now()));
  }

  /** Watches what matters now, and reports what changed there before the watch began. */
  async update(): Promise<void> {
    const generation = ++this.#generation;
    const workspace = this.workspace;
    const { layout } = workspace;
    const since = this.#forgetTime - CLOCK_SLACK_MS;
    const unscanned = this.#unscannedFolders.get(layout) ?? unscannedFolders(workspace);
    this.#unscannedFolders.set(layout, unscanned);
    const sought = [...soughtPaths(workspace), ...this.alsoSought];
    const scanned = this.options.watchesScanned() ? layout.folders : [];
    const wanted = new Set([...scanned, ...foldersAround(workspace, sought), ...unscanned]);
    const isTop = (folder: string): boolean => (wanted.has(folder) || folder === workspace.root) && isTree(folder);
    const topOf = (folder: string): string => (WATCHES_TREES && foldersUpward(folder).findLast(isTop)) || folder;
    this.#unwatch((folder, top) => !wanted.has(folder) || top !== topOf(folder));

    const isRecent = (path: string): boolean => (statOf(path)?.ctimeMs ?? 0) >= since;
    let known: Map<string, string[]> | undefined;
    const pacer = new Pacer();
    for (const folder of wanted) {
      if (this.#watched.has(folder) || !this.#watch(topOf(folder))) continue;
      this.#watched.set(folder, topOf(folder));
      const hasOtherEntries = isRecent(folder);
      for (const entry of entriesOf(folder)) {
        const path = join(folder, entry.name);
        const mayMatter =
          hasOtherEntries || (!entry.isDirectory() && (mayBeModel(path) || isJar(path) || describedBy(path)));
        if (mayMatter && !layout.folders.has(path) && isRecent(path)) this.#report(path);
      }
      if (hasOtherEntries) {
        known ??= groupBy([...layout.files, ...layout.folders, ...sought], dirname);
        for (const path of known.get(folder) ?? []) if (!statOf(path)) this.#report(path);
      }
      await pacer.pace();
      if (generation !== this.#generation) return;
    }
  }

  close(): void {
    this.#generation++;
    clearTimeout(this.#timer);
    this.#unwatch(() => true);
  }

  #watch(folder: string): boolean {
    if (this.#watchers.has(folder)) return true;
    try {
      const watcher = watch(folder, { persistent: false, recursive: isTree(folder) }, (event, name) => {
        // There is no name when the system has lost count.
        if (!name) return this.#report(folder);
        const path = join(folder, name);
        // Some systems call a folder changed whenever something in it is.
        if (this.#watched.has(dirname(path)) && (event === 'rename' || !this.#watched.has(path))) this.#report(path);
      });
      watcher.on('error', () => this.#report(folder));
      this.#watchers.set(folder, watcher);
      return true;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ENOENT' && folder !== this.workspace.root) this.#report(folder);
      if ((code === 'ENOSPC' || code === 'EMFILE') && !this.#isExhausted) {
        this.#isExhausted = true;
        this.options.onExhausted(error as Error);
      }
      return false;
    }
  }

  #unwatch(matches: (folder: string, top: string) => boolean): void {
    for (const [folder, top] of this.#watched) if (matches(folder, top)) this.#watched.delete(folder);
    const needed = new Set(this.#watched.values());
    for (const [folder, watcher] of this.#watchers) {
      if (needed.has(folder)) continue;
      watcher.close();
      this.#watchers.delete(folder);
    }
  }

  #report(path: string): void {
    if (this.#batch.size === 0) this.#batchStart = performance.now();
    this.#batch.add(path);
    clearTimeout(this.#timer);
    const left = this.#batchStart + LONGEST_WAIT_MS - performance.now();
    this.#timer = setTimeout(() => this.#flush(), Math.max(0, Math.min(QUIET_MS, left))).unref();
  }

  #flush(): void {
    const paths = new Set(this.#batch);
    this.#batch.clear();
    // A watch follows the folder that it began on, even when another has taken its name.
    const isReplaced = (folder: string): boolean => foldersUpward(folder).some((above) => paths.has(above));
    const mayHoldFolders = [...paths].some((path) => !statOf(path)?.isFile());
    if (mayHoldFolders) this.#unwatch(isReplaced);
    this.options.onChange([...paths]);
  }
}
