import { availableParallelism } from 'node:os';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { ResourceSet } from '../../resource/resource-set.js';
import type { URI } from '../../uri/uri.js';
import { diagnoseDocument } from '../../workspace/diagnose.js';
import { attempt } from '../../workspace/layout/reading.js';
import { release } from '../../workspace/resource-cache.js';
import type { Workspace } from '../../workspace/workspace.js';
import { crashProblem, fileProblemOf } from './file-problems.js';
import { ReadAhead } from './read-ahead/read-ahead.js';
import type { CheckedDocument } from './report.js';

/** A second thread takes a while to start, so it pays only in a large workspace. Either of these is the sign of one. */
const MANY_DOCUMENTS = 500;
const MANY_CHARACTERS = 8 * 2 ** 20;

/** One result for each URI that is a model, in their order. `onProgress` is told how many are done. */
export function runChecks(
  workspace: Workspace,
  uris: readonly URI[],
  onProgress?: (done: number) => void,
): CheckedDocument[] {
  const set = workspace.resourceSet;
  const neighbours = new Neighbours(set);
  let characters = 0;
  let readAhead: ReadAhead | undefined;
  let mayReadAhead = availableParallelism() > 1;
  try {
    return uris.flatMap((uri, index) => {
      if (mayReadAhead && (uris.length > MANY_DOCUMENTS || characters > MANY_CHARACTERS)) {
        mayReadAhead = false;
        set.readAhead = readAhead = startReadingAhead(set, uris.slice(index + 1));
      }
      neighbours.moveTo(uri);
      const checked = checkDocument(workspace, uri);
      characters += checked?.characters ?? 0;
      onProgress?.(index + 1);
      return checked ?? [];
    });
  } finally {
    set.readAhead = undefined;
    readAhead?.stop();
  }
}

function startReadingAhead(set: ResourceSet, rest: readonly URI[]): ReadAhead | undefined {
  // The other thread has no URI map, so it gets only the files that no mapping replaces.
  const isDue = (uri: URI): boolean => !set.resourceAt(uri)?.isLoaded && uri.equals(attempt(() => set.normalize(uri)));
  try {
    return new ReadAhead(rest.filter(isDue), set.uriConverter.limits);
  } catch {
    // Node may forbid threads.
    return undefined;
  }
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

function checkDocument(workspace: Workspace, uri: URI): CheckedDocument | undefined {
  const check = (document: LoadedDocument): CheckedDocument | undefined => {
    const isPlainXml = document.damage.length === 0 && document.format.zipEntry === undefined;
    if (!isPlainXml && !workspace.isModel(uri)) return undefined;
    const problems = diagnoseDocument(document, workspace.configuration).map((each) => fileProblemOf(document, each));
    return {
      uri: String(uri),
      characters: document.tree.narrowText.length,
      references: document.referenceList.count,
      problems,
    };
  };
  try {
    return workspace.visit(uri, check, { once: true });
  } catch (error) {
    return {
      uri: String(uri),
      characters: 0,
      references: 0,
      problems: [crashProblem(workspace.displayName(uri), error)],
    };
  }
}
