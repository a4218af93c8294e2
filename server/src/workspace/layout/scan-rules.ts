import { basename, dirname, join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { Checkout } from './checkout.js';
import { foldersUpward, isWithin, pathBelow, statOf } from '../../io/disk/paths.js';

/** The patterns of one ignore file, and the folder from which they count. */
interface IgnoreFile {
  readonly folder: string;
  readonly patterns: Ignore;
}

/** What holds in one scanned folder. */
interface FolderRules {
  /** The innermost first. */
  readonly ignoreFiles: readonly IgnoreFile[];
  readonly checkout?: Checkout;
  /** The folder is ignored, and scanned only for the files that git tracks all the same. */
  readonly isIgnored?: boolean;
}

/** Eclipse keeps its own state in `.metadata`, with old copies of models whose hrefs lead nowhere from there. */
const NEVER_SCANNED = ['.git', '.metadata', 'node_modules'];
const MOST_BRACE_STEPS = 1000;

/** Decides which paths below a root are scanned: what git tracks or does not ignore, less what the configuration excludes. */
export class ScanRules {
  /** By their top folders, those that the scan has met. */
  readonly checkouts = new Map<string, Checkout>();
  private readonly excluded: readonly IgnoreFile[];
  /** For each scanned folder seen so far. */
  private readonly folders = new Map<string, FolderRules>();

  /** Without `asksGit`, ignored files are left out even if they are tracked. */
  constructor(
    readonly root: string,
    exclude: readonly string[],
    private readonly readFile: (path: string) => string | undefined,
    private readonly asksGit = true,
  ) {
    this.excluded = ignoreFileOf(root, exclude.flatMap(asIgnorePatterns));
    this.folders.set(root, this.rulesOfRoot());
  }

  /** Whether the path is scanned, which it can only be if each folder above it is. It need not exist. */
  isScanned(path: string, isFolder: boolean): boolean {
    if (path === this.root) return true;
    if (!isWithin(this.root, path)) return false;
    const unseen: string[] = [];
    for (let at = dirname(path); !this.folders.has(at); at = dirname(at)) unseen.unshift(at);
    for (const folder of unseen) {
      if (!this.admits(dirname(folder), folder, true)) return false;
      this.enter(folder, (name) => statOf(join(folder, name)) !== undefined);
    }
    return this.admits(dirname(path), path, isFolder);
  }

  /** Takes in the ignore files of a folder that its parent admits. `has` tells which names the folder holds. */
  enter(folder: string, has: (name: string) => boolean): void {
    if (!this.folders.has(folder))
      this.folders.set(folder, this.rulesIn(folder, this.folders.get(dirname(folder))!, has));
  }

  /** Whether a folder that has been entered lets its child be scanned. */
  admits(folder: string, child: string, isFolder: boolean): boolean {
    if (NEVER_SCANNED.includes(basename(child)) || isIgnored(this.excluded, child, isFolder)) return false;
    const rules = this.folders.get(folder)!;
    if (isFolder && rules.checkout?.worktrees.has(child)) return false;
    if (!rules.isIgnored && !isIgnored(rules.ignoreFiles, child, isFolder)) return true;
    return this.asksGit && (rules.checkout?.tracksIgnored(child) ?? false);
  }

  private rulesOfRoot(): FolderRules {
    const upward = foldersUpward(this.root);
    const topLevel = upward.findIndex((folder) => statOf(join(folder, '.git')));
    let rules: FolderRules = { ignoreFiles: [] };
    for (const folder of upward.slice(0, Math.max(topLevel, 0) + 1).reverse()) {
      // Whoever opens an ignored folder wants to see what is in it.
      if (isIgnored(rules.ignoreFiles, folder, true)) rules = { ...rules, ignoreFiles: [] };
      rules = this.rulesIn(folder, rules, (name) => statOf(join(folder, name)) !== undefined);
    }
    return rules;
  }

  private rulesIn(folder: string, outer: FolderRules, has: (name: string) => boolean): FolderRules {
    const own = (): IgnoreFile[] => (has('.gitignore') ? this.load(folder, join(folder, '.gitignore')) : []);
    if (has('.git')) {
      // A repository inside another follows only its own rules.
      const checkout = new Checkout(folder, isWithin(folder, this.root) ? this.root : folder, this.readFile);
      this.checkouts.set(folder, checkout);
      return { checkout, ignoreFiles: [...own(), ...this.load(folder, checkout.excludeFile)] };
    }
    const { checkout, ignoreFiles } = outer;
    if (outer.isIgnored || isIgnored(ignoreFiles, folder, true)) return { checkout, ignoreFiles: [], isIgnored: true };
    return { checkout, ignoreFiles: [...own(), ...ignoreFiles.map((file) => readmit(file, folder))] };
  }

  private load(folder: string, path: string): IgnoreFile[] {
    return ignoreFileOf(folder, this.readFile(path)?.split(/\r?\n/) ?? []);
  }
}

function ignoreFileOf(folder: string, lines: readonly string[]): IgnoreFile[] {
  return lines.length > 0 ? [{ folder, patterns: newPatterns().add(lines.filter(isUsable)) }] : [];
}

/** A glob as patterns of an ignore file. picomatch's expressions backtrack: one glob with many stars would hang us. */
function asIgnorePatterns(glob: string): string[] {
  const paths = expandBraces(glob).map((path) => path.replace(/^\.?\/|\/(\*\*)?$/g, ''));
  return paths.filter((path) => path !== '').map((path) => `/${path}`);
}

function expandBraces(glob: string): string[] {
  const pending = [glob];
  const expanded = new Set<string>();
  for (let steps = 0; pending.length > 0 && steps < MOST_BRACE_STEPS; steps++) {
    const next = pending.pop()!;
    const group = /\{([^{}]*)\}/.exec(next);
    if (!group) expanded.add(next);
    for (const choice of group?.[1].split(',') ?? []) pending.push(next.replace(group![0], () => choice));
  }
  return [...expanded];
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
