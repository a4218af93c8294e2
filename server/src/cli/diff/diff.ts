import { resolve } from 'node:path';
import type { ProgressListener } from '../../base/pacer.js';
import { asSeenFrom } from '../../io/disk/file-identity.js';
import { looksLikeModel } from '../../io/model-content.js';
import { findRoot } from '../../workspace/layout/find-root.js';
import { isWithin, statOf } from '../../io/disk/paths.js';
import { Repository, type Revision } from '../../workspace/revisions/repository.js';
import { writeOutput } from '../check/output.js';
import { rootFor } from '../check/targets.js';
import type { DiffFlags } from '../commands/diff.js';
import { openWorkspace } from '../open-workspace.js';
import { withProgress } from '../progress.js';
import { EXIT, UsageError } from '../terminal.js';
import type { Change } from './change.js';
import { changesOf, obstacleOf } from './file-changes.js';
import { FORMATS } from './formats.js';
import { DiffPictures } from './pictures.js';
import { pairOfFiles, readRevisions, type DocumentPair } from './sources.js';

export async function runDiff(operands: readonly string[], paths: readonly string[], flags: DiffFlags): Promise<void> {
  if (operands.length > 2) throw new UsageError('diff takes two files or revisions at most. Put paths after --.');
  const isFile = (operand: string): boolean => statOf(operand)?.isFile() ?? false;
  const areFiles = operands.length === 2 && paths.length === 0 && operands.every(isFile);
  const changes: Change[] = [];
  const pictures = flags.pictures === undefined ? undefined : new DiffPictures(flags.pictures);
  const read = (pair: DocumentPair): Change[] => {
    const found = changesOf(pair);
    if (found.length > 0) pictures?.add(pair);
    return found;
  };
  await withProgress('Comparing', async (onProgress) => {
    const all = areFiles ? [read(twoFiles(operands, flags))] : twoRevisions(operands, paths, flags, read, onProgress);
    for (const found of all) {
      for (const change of found) changes.push(change);
      await pictures?.write();
    }
  });
  process.exitCode = changes.length > 0 ? EXIT.problems : EXIT.ok;
  await writeOutput(FORMATS[flags.format](changes, pictures?.drawn));
}

function twoFiles(files: readonly string[], flags: DiffFlags): DocumentPair {
  const here = resolve(flags.root ?? findRoot(process.cwd()));
  const place = flags.path ?? files.findLast((file) => isWithin(here, asSeenFrom([here], file))) ?? files[1];
  const workspace = openWorkspace({ ...flags, root: flags.root ?? (flags.path ? here : rootFor([place])) });
  const pair = pairOfFiles(workspace, files, place);
  const obstacle = obstacleOf(pair);
  if (obstacle !== undefined) throw new UsageError(`Cannot compare ${files.join(' with ')}. In ${obstacle}`);
  const isModel = (file: string): boolean => workspace.isModel(workspace.uriOf(resolve(file)));
  if (!files.some(isModel) && !looksLikeModel(pair.after?.tree.text ?? ''))
    throw new UsageError(`Neither ${files.join(' nor ')} is an EMF model.`);
  return pair;
}

function twoRevisions<T>(
  operands: readonly string[],
  named: readonly string[],
  flags: DiffFlags,
  read: (pair: DocumentPair) => T,
  onProgress?: ProgressListener,
): Iterable<T> {
  const { root } = openWorkspace({ ...flags, root: flags.root ?? rootFor(named.filter((path) => statOf(path))) });
  const missing = operands.find((operand) => !statOf(operand));
  if (missing !== undefined && operands.some((operand) => statOf(operand)?.isFile() && /\.\w+$/.test(operand)))
    throw new UsageError(`There is no file '${missing}'. To compare one file with a revision, put it after --.`);
  const repository = new Repository(root);
  const revisionOf = (name: string): Revision => {
    if (statOf(name) && !repository.find(name)) throw new UsageError(`'${name}' is no revision. Put paths after --.`);
    return repository.revision(name);
  };
  const [first, second] = endsOf(operands);
  const revisions = [revisionOf(first), second === undefined ? repository.workingTree : revisionOf(second)] as const;
  const paths = named.map((path) => asSeenFrom([root], path));
  for (const [index, path] of paths.entries()) {
    const isKnown = ({ files }: Revision): boolean =>
      [...files.keys()].some((file) => isWithin(path, resolve(root, file)));
    if (!statOf(path) && !revisions.some(isKnown)) throw new UsageError(`Neither version has '${named[index]}'.`);
  }
  return readRevisions(repository, revisions, paths, { allowedHosts: flags.allowHost }, read, onProgress);
}

/** As for git, `A..B` compares A with B, and `A...B` compares B with the commit at which it left A. */
function endsOf(operands: readonly string[]): [string, string | undefined] {
  const range = operands.length === 1 && !statOf(operands[0]) ? /^(.*?)(\.{2,3})(.*)$/.exec(operands[0]) : null;
  if (!range) return [operands.at(0) ?? 'HEAD', operands.at(1)];
  const [whole, start, dots, end] = range;
  return [dots === '...' ? whole : start || 'HEAD', end || 'HEAD'];
}
