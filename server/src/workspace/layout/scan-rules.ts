import { basename, dirname, join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import picomatch from 'picomatch';
import { foldersUpward, isWithin, pathBelow, statOf } from './paths.js';

/** The patterns of one ignore file, and the folder from which they count. */
interface IgnoreFile {
  readonly folder: string;
  readonly patterns: Ignore;
}

const NEVER_SCANNED = ['.git', 'node_modules'];
export const GIT_EXCLUDE_FILE = join('.git', 'info', 'exclude');

/** Decides which paths below a root are scanned: as git does, less what the configuration excludes. */
export class ScanRules {
  private readonly isExcluded: (path: string) => boolean;
  /** For each scanned folder seen so far, the ignore files that hold in it, innermost first. */
  private readonly ignoreFiles = new Map<string, readonly IgnoreFile[]>();

  constructor(
    readonly root: string,
    exclude: readonly string[],
    private readonly readFile: (path: string) => string | undefined,
  ) {
    const globs = exclude.map((glob) => glob.replace(/^\.?\/|\/$/g, '')).filter((glob) => glob !== '');
    this.isExcluded = globs.length > 0 ? picomatch(globs, { dot: true }) : () => false;
    this.ignoreFiles.set(root, this.ignoreFilesOfRoot());
  }

  /** Whether the path is scanned, which it can only be if each folder above it is. It need not exist. */
  isScanned(path: string, isFolder: boolean): boolean {
    if (path === this.root) return true;
    if (!isWithin(this.root, path)) return false;
    const unseen: string[] = [];
    for (let at = dirname(path); !this.ignoreFiles.has(at); at = dirname(at)) unseen.unshift(at);
    for (const folder of unseen) {
      if (!this.admits(dirname(folder), folder, true)) return false;
      this.enter(folder, (name) => statOf(join(folder, name)) !== undefined);
    }
    return this.admits(dirname(path), path, isFolder);
  }

  /** Takes in the ignore files of a folder that its parent admits. `has` tells which names the folder holds. */
  enter(folder: string, has: (name: string) => boolean): void {
    if (this.ignoreFiles.has(folder)) return;
    this.ignoreFiles.set(folder, this.ignoreFilesIn(folder, this.ignoreFiles.get(dirname(folder)) ?? [], has));
  }

  /** Whether a folder that has been entered lets its child be scanned. */
  admits(folder: string, child: string, isFolder: boolean): boolean {
    if (NEVER_SCANNED.includes(basename(child)) || this.isExcluded(pathBelow(this.root, child))) return false;
    return !isIgnored(this.ignoreFiles.get(folder) ?? [], child, isFolder);
  }

  private ignoreFilesOfRoot(): readonly IgnoreFile[] {
    const upward = foldersUpward(this.root);
    const topLevel = upward.findIndex((folder) => statOf(join(folder, '.git')));
    let files: readonly IgnoreFile[] = [];
    for (const folder of upward.slice(0, Math.max(topLevel, 0) + 1).reverse()) {
      // Whoever opens an ignored folder wants to see what is in it.
      if (isIgnored(files, folder, true)) files = [];
      files = this.ignoreFilesIn(folder, files, (name) => statOf(join(folder, name)) !== undefined);
    }
    return files;
  }

  private ignoreFilesIn(
    folder: string,
    outer: readonly IgnoreFile[],
    has: (name: string) => boolean,
  ): readonly IgnoreFile[] {
    // A repository inside another follows only its own rules.
    const inherited = has('.git') ? this.load(folder, GIT_EXCLUDE_FILE) : outer.map((file) => readmit(file, folder));
    return has('.gitignore') ? [...this.load(folder, '.gitignore'), ...inherited] : inherited;
  }

  private load(folder: string, name: string): IgnoreFile[] {
    const text = this.readFile(join(folder, name));
    if (text === undefined) return [];
    const patterns = newPatterns();
    for (const line of text.split(/\r?\n/)) if (isUsable(line)) patterns.add(line);
    return [{ folder, patterns }];
  }
}

function newPatterns(): Ignore {
  return ignore({ ignorecase: process.platform !== 'linux', allowRelativePaths: true });
}

/** Git passes over a pattern that makes no sense, such as `[z-a]`; the library may throw when it first tries one. */
function isUsable(pattern: string): boolean {
  if (!/[[\\]/.test(pattern)) return true;
  try {
    newPatterns().add(['*', pattern]).test('x');
    newPatterns().add(pattern).test('x');
    return true;
  } catch {
    return false;
  }
}

function isIgnored(files: readonly IgnoreFile[], path: string, isFolder: boolean): boolean {
  for (const { folder, patterns } of files) {
    const { ignored, unignored } = patterns.test(pathBelow(folder, path) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** An inner file may take back a folder that an outer one ignores; the outer must then judge its content afresh. */
function readmit(file: IgnoreFile, folder: string): IgnoreFile {
  const path = `${pathBelow(file.folder, folder)}/`;
  if (!file.patterns.ignores(path)) return file;
  const exception = `!/${path.replace(/[\\*?[\]]/g, '\\$&')}`;
  return { folder: file.folder, patterns: newPatterns().add(file.patterns).add(exception) };
}
