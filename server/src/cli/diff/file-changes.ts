import { listOf } from '../../base/wording.js';
import { Version } from '../../compare/version.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { Change } from './change.js';
import { describeChanges } from './describe.js';
import { Names } from './names.js';
import { match, type DocumentPair } from './sources.js';

/** Why two versions cannot be compared as models, if they cannot. */
export function obstacleOf({ before, after }: DocumentPair): string | undefined {
  const damageOf = (document: LoadedDocument | undefined, which: string): string | undefined => {
    const problem = document?.damage.at(0);
    const line = problem && document?.tree.lines.rangeOf(problem).start.line;
    return problem && `the ${which} version${problem.end > 0 ? `, line ${Number(line) + 1}` : ''}: ${problem.message}`;
  };
  return damageOf(before, 'earlier') ?? damageOf(after, 'later');
}

/** All that has happened to one file. */
export function changesOf(pair: DocumentPair): Change[] {
  const { file, renamedFrom, before, after, others } = pair;
  if (!before || !after) {
    const [kind, document] = after ? (['added', after] as const) : (['removed', before] as const);
    const names = document && new Names(new Version(document), false);
    const roots = document?.roots.flatMap(({ element }) => names?.describe(element) ?? []) ?? [];
    return [{ file, kind, message: `${kind} the file${roots.length > 0 ? `, with ${listOf(roots)}` : ''}` }];
  }
  const moves: Change[] =
    renamedFrom === undefined
      ? []
      : [{ file, kind: 'moved', message: `moved the file from ${renamedFrom}`, before: [renamedFrom], after: [file] }];
  const obstacle = obstacleOf(pair);
  if (obstacle !== undefined)
    return [...moves, { file, kind: 'changed', message: `changed, but cannot be read as a model in ${obstacle}` }];
  return [...moves, ...describeChanges(file, others?.matchingAt(after.uri) ?? match(before, after), others)];
}
