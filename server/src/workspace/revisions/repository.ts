// What a git repository holds below a folder: in a revision, and in the working tree.
import { createHash } from 'node:crypto';
import { lstatSync, readFileSync, type Stats } from 'node:fs';
import { join, resolve } from 'node:path';
import { RequestError, unlessThrown } from '../../base/errors.js';
import { statOf } from '../../io/disk/paths.js';
import { IOError } from '../../io/io-error.js';
import { URIConverter } from '../../io/uri-converter.js';
import { URI } from '../../uri/uri.js';
import { git, recordsOf, type GitResult } from '../git.js';

/** By path from the folder, with `/`: git's name for the content of each regular file. */
export type Listing = ReadonlyMap<string, string>;

export interface Revision {
  readonly files: Listing;
  readonly isWorkingTree: boolean;
  /** Of one of its files. It may throw an `IOError`. */
  read(file: string): Buffer;
}

const TREE_ENTRY = /^100\d+ blob (\w+)\t(.*)$/s;
/** What `ls-files -t --stage --debug -z` prints of a file. An entry without the times is read from the disk. */
const INDEX_ENTRY =
  /(\S) (\d{6}) (\w+) (\d)\t([^\0]*)\0(?: +ctime: .*\n +mtime: (\d+):(\d+)\n.*\n.*\n +size: (\d+).*\n)?/g;
const SHA_256_LENGTH = 64;
/** Stands for content that git has not named, and that need not be read to know that it is new. */
const UNKNOWN = 'unknown';

function required(result: GitResult): GitResult {
  if (!result.ok) throw new RequestError(result.error.replace(/^fatal: /, ''));
  return result;
}

export class Repository {
  #workingTree: Revision | undefined;

  /** The folder may be any within a working tree. */
  constructor(readonly folder: string) {
    const { ok, error, output } = git(folder, ['rev-parse', '--is-inside-work-tree']);
    if (!ok || String(output).trim() !== 'true')
      throw new RequestError(`${folder} is not in the working tree of a git repository. ${error}`.trim());
  }

  /** The folder's path from the top of the working tree, with a `/` after each name. */
  get prefix(): string {
    return String(git(this.folder, ['rev-parse', '--show-prefix']).output).replace(/\r?\n$/, '');
  }

  /** The full name of an object, if git knows it. */
  find(name: string): string | undefined {
    const { ok, output } = git(this.folder, ['rev-parse', '--verify', '--quiet'], { revisions: [name] });
    return ok && /^\w+\s*$/.test(String(output)) ? String(output).trim() : undefined;
  }

  /** `A...B` stands for the last commit that both have, and an empty side of it for `HEAD`. */
  revision(name: string): Revision {
    const sides = name.split('...').map((side) => side || 'HEAD');
    const object = name === '' ? undefined : sides.length === 2 ? this.#mergeBase(sides) : this.find(name);
    const tree = object && this.find(`${object}^{tree}`);
    // Before the first commit, everything is new.
    if (!tree && name !== 'HEAD')
      throw new RequestError(`Git knows no revision '${name}'. In a shallow clone, fetch it first.`);
    const records = tree ? recordsOf(required(git(this.folder, ['ls-tree', '-r', '-z'], { revisions: [tree] }))) : [];
    const files = new Map<string, string>();
    for (const record of records) {
      const entry = TREE_ENTRY.exec(record);
      if (entry) files.set(entry[2], entry[1]);
    }
    const read = (file: string): Buffer => {
      const { ok, output, error } = git(this.folder, ['cat-file', 'blob'], { revisions: [files.get(file) ?? ''] });
      if (ok) return output;
      const uri = URI.createFileURI(join(this.folder, file));
      throw new IOError('unreadable', uri, `Git lacks ${file} of ${name}, as a partial clone may (${error}).`);
    };
    return { files, isWorkingTree: false, read };
  }

  /** The tracked files as they were on disk when it was first asked for, and the others that git does not ignore. */
  get workingTree(): Revision {
    const converter = new URIConverter();
    converter.allowShareOf(URI.createFileURI(this.folder));
    const read = (file: string): Buffer => Buffer.from(converter.read(URI.createFileURI(join(this.folder, file))));
    return (this.#workingTree ??= { files: this.#listWorkingTree(), isWorkingTree: true, read });
  }

  /** The commits that the merge, rebase or cherry-pick under way joins, else the parents of `HEAD` if it is a merge. */
  get mergeParents(): string[] {
    const joined = ['MERGE_HEAD', 'CHERRY_PICK_HEAD'].find((name) => this.find(name));
    const isRebasing = ['rebase-merge', 'rebase-apply'].some((name) => statOf(this.#gitPath(name)));
    const other = joined ?? (isRebasing && this.find('REBASE_HEAD') ? 'REBASE_HEAD' : undefined);
    if (other) return ['HEAD', other];
    // A shallow clone hides the parents from every other command.
    const [header] = String(git(this.folder, ['cat-file', 'commit', 'HEAD']).output).split('\n\n');
    const parents = [...header.matchAll(/^parent (\w+)$/gm)].map(([, name]) => name);
    return parents.length > 1 ? parents : [];
  }

  #mergeBase(revisions: readonly string[]): string | undefined {
    return String(git(this.folder, ['merge-base'], { revisions }).output).trim() || undefined;
  }

  #gitPath(name: string): string {
    return resolve(this.folder, String(git(this.folder, ['rev-parse', '--git-path', name]).output).trim());
  }

  /** As `git status` would, but without running the filters that a repository may configure. */
  #listWorkingTree(): Listing {
    const files = new Map<string, string>();
    const indexTime = statOf(this.#gitPath('index'))?.mtimeMs ?? 0;
    const index = String(required(git(this.folder, ['ls-files', '-t', '--stage', '--debug', '-z'])).output);
    for (const [, status, mode, name, stage, file, seconds, nanoseconds, size] of index.matchAll(INDEX_ENTRY)) {
      if (!mode.startsWith('100') || files.has(file)) continue;
      const stats = this.#regularFile(file);
      const time = Number(seconds) * 1000 + Number(nanoseconds) / 1e6;
      // A file that was written in the same instant as the index may have changed again within it.
      const isAsStaged =
        stage === '0' && stats?.size === Number(size) && Math.abs(stats.mtimeMs - time) < 0.01 && time < indexTime;
      const isOutsideSparseCheckout = status === 'S' && !stats;
      if (isAsStaged || isOutsideSparseCheckout) files.set(file, name);
      else if (stats) files.set(file, this.#nameOfContent(file, name.length));
    }
    for (const file of recordsOf(git(this.folder, ['ls-files', '-z', '--others', '--exclude-standard'])))
      if (this.#regularFile(file)) files.set(file, UNKNOWN);
    return files;
  }

  #regularFile(file: string): Stats | undefined {
    const stats = unlessThrown(() => lstatSync(join(this.folder, file)));
    return stats?.isFile() ? stats : undefined;
  }

  #nameOfContent(file: string, length: number): string {
    try {
      const bytes = readFileSync(join(this.folder, file));
      const hash = createHash(length === SHA_256_LENGTH ? 'sha256' : 'sha1');
      return hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
    } catch {
      return UNKNOWN;
    }
  }
}
