// `diff` as git calls it for one file. Git gives up at any exit code but 0.
import { resolve } from 'node:path';
import { createTwoFilesPatch } from 'diff';
import { findRoot } from '../../workspace/layout/find-root.js';
import { Repository } from '../../workspace/revisions/repository.js';
import { Workspace } from '../../workspace/workspace.js';
import { writeOutput } from '../check/output.js';
import type { DiffFlags } from '../commands/diff.js';
import { printable, UsageError } from '../terminal.js';
import { changesOf, obstacleOf } from './file-changes.js';
import { formatFiles } from './formats.js';
import { pairOfFiles, readRevisions, type DocumentPair } from './sources.js';

/** The search for changed lines takes the square of this. */
const MOST_CHANGED_LINES = 5000;

/** Git passes the path; then a file, an object name and a mode for each version; and after a rename the new path. */
export async function runGitDriver(operands: readonly string[], flags: DiffFlags): Promise<void> {
  if (operands.length === 1) return writeOutput([`* Unmerged path ${printable(operands[0])}\n`]);
  if (operands.length < 7) throw new UsageError('--git-driver takes the arguments that git gives an external diff.');
  const [oldPath, oldFile, oldName, , file, , , path = oldPath] = operands;
  const options = { allowedHosts: flags.allowHost };
  const workspace = new Workspace(flags.root ?? findRoot(resolve(path, '..')), options);
  const textsOf = (found: DocumentPair): string[] =>
    describe({ ...found, file: path, renamedFrom: path === oldPath ? undefined : oldPath });
  // Git does not say which revisions it compares. In the usual case they can be told, and with them the other files.
  const repository = file === oldPath ? new Repository(workspace.root) : undefined;
  const isSinceHead = repository?.find(`HEAD:${path}`) === oldName;
  const [known] =
    repository && isSinceHead
      ? readRevisions(
          repository,
          [repository.revision('HEAD'), repository.workingTree],
          [resolve(path)],
          options,
          textsOf,
        )
      : [];
  return writeOutput(known ?? textsOf(pairOfFiles(workspace, [oldFile, file], path)));
}

/** What cannot be read as a model is compared by lines. */
function describe(pair: DocumentPair): string[] {
  const { file, renamedFrom = file, before, after } = pair;
  const changes = [...formatFiles(changesOf(pair))];
  if (obstacleOf(pair) === undefined)
    return changes.length > 0 ? changes : [`${printable(file)}\n  The model is the same.\n\n`];
  const [old, current] = [before, after].map((document) => document?.tree.text.replaceAll('\r\n', '\n') ?? '');
  const limit = { maxEditLength: MOST_CHANGED_LINES };
  const patch = createTwoFilesPatch(`a/${renamedFrom}`, `b/${file}`, old, current, undefined, undefined, limit);
  const lines = patch ?? 'Too many lines differ. See them with git diff --no-ext-diff.\n';
  return [...changes, printable(lines, true)];
}
