// Runs git in a repository that may be somebody else's work. The git libraries on npm add nothing to this but options.
import { spawnSync } from 'node:child_process';
import { devNull } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { statOf } from '../io/disk/paths.js';

/**
 * Commands that do not read the working tree's content. Those that do, such as `diff`, `status` and
 * `ls-files --modified`, run the filters that the repository configures.
 */
type GitCommand =
  | 'cat-file'
  | 'check-attr'
  | 'config'
  | 'diff-tree'
  | 'ls-files'
  | 'ls-tree'
  | 'merge-base'
  | 'merge-file'
  | 'rev-list'
  | 'rev-parse';

/** What may come from a user or a file. None of it is ever read as an option. */
export interface GitOperands {
  readonly revisions?: readonly string[];
  /** Taken literally, not as patterns. They follow `--`, so other operands, such as a key of `config`, go here too. */
  readonly paths?: readonly string[];
  readonly input?: string | Uint8Array;
}

export interface GitResult {
  readonly ok: boolean;
  readonly output: Buffer;
  /** Why it failed, in git's words or ours. */
  readonly error: string;
}

const SAFE_OPTIONS = [
  '--no-pager',
  '--literal-pathspecs',
  ...['core.fsmonitor=', `core.hooksPath=${devNull}`].flatMap((setting) => ['-c', setting]),
];

const SAFE_ENVIRONMENT = {
  // A partial clone fetches missing objects, with whatever command its configuration names.
  GIT_ALLOW_PROTOCOL: 'none',
  GIT_NO_LAZY_FETCH: '1',
  GIT_OPTIONAL_LOCKS: '0',
  // In a hook these name the hook's repository, which need not be the one that holds the folder.
  GIT_DIR: undefined,
  GIT_COMMON_DIR: undefined,
  GIT_WORK_TREE: undefined,
  GIT_INDEX_FILE: undefined,
};

const TIMEOUT_MS = 60_000;

/** Runs a command with fixed options in a folder. Never throws, even if git is not installed. */
export function git(
  folder: string,
  command: readonly [GitCommand, ...options: string[]],
  { revisions = [], paths = [], input }: GitOperands = {},
): GitResult {
  const failure = (error: string): GitResult => ({ ok: false, output: Buffer.alloc(0), error });
  const bad = revisions.find((revision) => revision.startsWith('-'));
  if (bad !== undefined) return failure(`${JSON.stringify(bad)} is no revision: it starts with a dash.`);
  const args = [...SAFE_OPTIONS, ...command, ...revisions, ...(paths.length > 0 ? ['--', ...paths] : [])];
  if ([folder, ...args].some((text) => text.includes('\0'))) return failure('A name holds a null character.');
  const program = findGit();
  if (program === undefined) return failure('git is not on the PATH.');
  const env = { ...process.env, ...SAFE_ENVIRONMENT };
  const run = spawnSync(program, args, {
    cwd: folder,
    env,
    input,
    maxBuffer: Infinity,
    timeout: TIMEOUT_MS,
    windowsHide: true,
  });
  if (run.error && !run.status) return failure(`git could not run in ${folder}: ${run.error.message}`);
  return { ok: run.status === 0, output: run.stdout, error: run.stderr.toString().trim() };
}

/** The records of a command that was given `-z`. None if it failed. */
export function recordsOf({ ok, output }: GitResult): string[] {
  return ok ? output.toString().split('\0').slice(0, -1) : [];
}

/** Windows, and a relative entry of the PATH, would take a program of that name from the repository itself. */
function findGit(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).map((folder) => folder.replaceAll('"', ''));
  const name = process.platform === 'win32' ? 'git.exe' : 'git';
  return folders
    .filter((folder) => isAbsolute(folder))
    .map((folder) => join(folder, name))
    .find((path) => statOf(path)?.isFile());
}
