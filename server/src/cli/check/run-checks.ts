import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { ResourceSet } from '../../resource/resource-set.js';
import { URI } from '../../uri/uri.js';
import { diagnoseDocument } from '../../workspace/diagnose.js';
import { release } from '../../workspace/resource-cache.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { Coverage } from './coverage.js';
import { crashProblem, fileProblemOf } from './file-problems.js';
import type { CheckedDocument } from './report.js';

/** One result for each URI that is a model, in their order. `onProgress` is told how many are done. */
export function runChecks(
  workspace: Workspace,
  uris: readonly URI[],
  onProgress?: (done: number) => void,
  coverage?: Coverage,
): CheckedDocument[] {
  const neighbours = new Neighbours(workspace.resourceSet);
  return uris.flatMap((uri, index) => {
    neighbours.moveTo(uri);
    const checked = checkDocument(workspace, uri, coverage);
    onProgress?.(index + 1);
    return checked ?? [];
  });
}

/** Checks those again in which the other documents prove a word to be a lost reference. */
export function withEvidence(workspace: Workspace, checked: readonly CheckedDocument[]): CheckedDocument[] {
  const outdated = new Set(workspace.evidence.settle(checked));
  return checked.flatMap((each) => (outdated.has(each) ? runChecks(workspace, [URI.createURI(each.uri)]) : each));
}

/** The checked documents that others have needed. Mostly only those in the same folder do, so they go with it. */
class Neighbours {
  readonly #kept: { uri: URI; folder: string }[] = [];

  constructor(private readonly set: ResourceSet) {}

  moveTo(uri: URI): void {
    const key = uri.toString();
    while (this.#kept.length > 0 && !key.startsWith(this.#kept[this.#kept.length - 1].folder)) {
      release(this.set, this.#kept.pop()!.uri);
    }
    const document = this.set.resourceAt(uri)?.document;
    // One that is addressed by paths stays, as its indexes would have to be made again too.
    if (document && !document.navigator.hasFollowedPaths)
      this.#kept.push({ uri, folder: key.slice(0, key.lastIndexOf('/') + 1) });
  }
}

function checkDocument(workspace: Workspace, uri: URI, coverage: Coverage | undefined): CheckedDocument | undefined {
  const check = (document: LoadedDocument): CheckedDocument | undefined => {
    const isPlainXml = document.damage.length === 0 && document.format.zipEntry === undefined;
    if (!isPlainXml && !workspace.isModel(uri)) return undefined;
    const problems = diagnoseDocument(document, workspace.configuration).map((each) => fileProblemOf(document, each));
    coverage?.add(document, problems);
    return { uri: String(uri), references: document.referenceList.count, problems, tallies: document.tallies };
  };
  try {
    return workspace.visit(uri, check, { once: true });
  } catch (error) {
    return {
      uri: String(uri),
      references: 0,
      tallies: [],
      problems: [crashProblem(workspace.displayName(uri), error)],
    };
  }
}
