// `check --since`: the problems that a revision did not have.
import { resolve } from 'node:path';
import { groupBy, memoize } from '../../base/groups.js';
import { matchVersions } from '../../compare/matcher.js';
import { Version } from '../../compare/version.js';
import { URI } from '../../uri/uri.js';
import { Past } from '../../workspace/revisions/past.js';
import { Repository } from '../../workspace/revisions/repository.js';
import type { Workspace, WorkspaceOptions } from '../../workspace/workspace.js';
import { configurationProblems } from './file-problems.js';
import { INTERNAL_ERROR, type FileProblem } from './report.js';
import { runChecks } from './run-checks.js';

type Side = 'old' | 'current';

export class Since {
  readonly #workspace: Workspace;
  readonly #past: Past;

  constructor(workspace: Workspace, revision: string, options: WorkspaceOptions) {
    this.#workspace = workspace;
    this.#past = new Past(workspace, new Repository(workspace.root), revision, options);
  }

  /** Those of the documents that can have a new problem. */
  affected(uris: readonly URI[]): readonly URI[] {
    return this.#past.affected(uris);
  }

  newAmong(problems: readonly FileProblem[]): FileProblem[] {
    // A reference that was lost before is not new because today's documents are the first to prove it.
    for (const question of this.#workspace.evidence.proven) this.#past.workspace.evidence.proven.add(question);
    const ofConfiguration = problems.some(({ code }) => code === 'bad-configuration')
      ? configurationProblems(this.#past.workspace)
      : [];
    return [...groupBy(problems, ({ file }) => file)].flatMap(([file, currents]) => {
      const uri = URI.createFileURI(resolve(this.#workspace.root, file));
      const oldURI = this.#past.originOf(uri);
      if (!oldURI) return currents;
      const olds = currents.some(({ code }) => code !== 'bad-configuration')
        ? runChecks(this.#past.workspace, [oldURI]).flatMap((checked) => checked.problems)
        : ofConfiguration.filter((problem) => problem.file === file);
      return withoutKnown(olds, currents, this.#elementNames(oldURI, uri));
    });
  }

  /** Gives the elements that problems lie in names which the two versions share, so that a rename hides nothing. */
  #elementNames(oldURI: URI, uri: URI): (problem: FileProblem, side: Side) => number {
    const matchingOf = memoize((current: URI) =>
      matchVersions(new Version(this.#past.workspace.document(oldURI)), new Version(this.#workspace.document(current))),
    );
    return ({ range }, side) => {
      const matching = matchingOf(uri);
      const version = side === 'old' ? matching.before : matching.after;
      return matching.nameOf(version, version.tree.elementAt(version.tree.lines.offsetAt(range.start)));
    };
  }
}

/** Each old problem accounts for one current one. The likest are paired first. */
function withoutKnown(
  allOlds: readonly FileProblem[],
  allCurrents: readonly FileProblem[],
  elementOf: (problem: FileProblem, side: Side) => number,
): FileProblem[] {
  // A document that could not be checked is never passed in silence.
  let [olds, currents] = [allOlds.filter(({ code }) => code !== INTERNAL_ERROR), [...allCurrents]];
  const pairBy = (traitsOf: (problem: FileProblem, side: Side) => unknown[]): void => {
    if (olds.length === 0 || currents.length === 0) return;
    const keyOf = (problem: FileProblem, side: Side): string =>
      JSON.stringify([problem.code, problem.severity, ...traitsOf(problem, side)]);
    const left = groupBy(olds, (problem) => keyOf(problem, 'old'));
    currents = currents.filter((problem) => !left.get(keyOf(problem, 'current'))?.pop());
    olds = [...left.values()].flat();
  };
  pairBy(({ anchor, message, excerpt }) => [anchor, message, excerpt]);
  pairBy((problem, side) => [problem.anchor.text, problem.message, elementOf(problem, side)]);
  pairBy((problem, side) => [problem.anchor.text, elementOf(problem, side)]);
  pairBy(({ anchor }) => [anchor]);
  // What is reported once for a file or a cause may show at another place now.
  pairBy(({ cause, anchor }, side) => [(anchor.object === '' && cause?.key) || side]);
  return currents;
}
