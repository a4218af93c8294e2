import type { AttributeTally } from '../../resource/load/attribute-tally.js';
import { URI } from '../../uri/uri.js';
import type { Caches, Invalidator } from '../invalidation.js';
import type { Workspace } from '../workspace.js';
import { Survey } from './survey.js';
import type { TallySums } from './tally-sums.js';

/** A document's URI, and what it has shown. */
export interface Tallied {
  readonly uri: string;
  readonly tallies: readonly AttributeTally[];
}

/**
 * Which attributes without a metamodel all documents together prove to be references. Loading never waits for that:
 * it goes by the last answer, and the few documents whose answer changes are loaded again.
 */
export class WorkspaceEvidence {
  /** The questions whose last answer was yes. */
  readonly proven = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly caches: Caches,
    private readonly invalidator: Invalidator,
  ) {}

  /** Answers the questions of documents that were just read, and returns those that must be read again. */
  settle<T extends Tallied>(documents: readonly T[]): T[] {
    const questionsOf = ({ tallies }: Tallied): string[] => tallies.flatMap(({ question }) => question ?? []);
    const questions = [...new Set(documents.flatMap(questionsOf))];
    if (questions.length === 0) return [];
    const survey = (this.caches.survey ??= new Survey(this.workspace));
    for (const { uri, tallies } of documents) survey.note(uri, tallies);
    survey.complete(questions);
    const changed = this.#adopt(questions, (question) => survey.sums.proves(question));
    return changed.size === 0 ? [] : documents.filter((each) => questionsOf(each).some((one) => changed.has(one)));
  }

  /** Afterwards the workspace loads the document as all the others prove it to be. */
  settleDocument(uri: URI): void {
    this.settle([{ uri: uri.toString(), tallies: this.workspace.document(uri).tallies }]);
  }

  /** Takes the answers from the index, which must be complete. A new one is announced as a change to its documents. */
  followIndex(sums: TallySums): void {
    // An answer that nobody asks for any more is dropped, as a fresh index would not have it.
    const questions = [...sums.askers.keys(), ...this.proven];
    const changed = this.#adopt(questions, (question) => sums.askers.has(question) && sums.proves(question));
    const uris = new Set([...changed].flatMap((question) => [...(sums.askers.get(question) ?? [])]));
    if (uris.size > 0)
      this.invalidator.announce(
        [...uris].map((uri) => URI.createURI(uri)),
        ['content'],
      );
  }

  /** Takes the answers from an index in another thread. A new one is announced as a change to its loaded documents. */
  follow(proven: readonly string[]): void {
    const loaded = [...(this.caches.resourceSet?.loadedResources ?? [])];
    const answers = new Set(proven);
    if (this.#adopt([...proven, ...this.proven], (question) => answers.has(question)).size === 0) return;
    const uris = loaded.filter(({ isLoaded }) => !isLoaded).map(({ normalizedURI }) => normalizedURI);
    this.invalidator.announce(uris, ['content']);
  }

  /** Returns the questions whose answer has changed, and unloads the documents that ask them. */
  #adopt(questions: readonly string[], answer: (question: string) => boolean): Set<string> {
    const { proven } = this;
    const changed = new Set(questions.filter((question) => answer(question) !== proven.has(question)));
    if (changed.size === 0) return changed;
    for (const question of changed) if (!proven.delete(question)) proven.add(question);
    for (const resource of [...(this.caches.resourceSet?.loadedResources ?? [])]) {
      if (!resource.hasChanges && resource.document?.binding.tallies.some(({ question = '' }) => changed.has(question)))
        resource.unload();
    }
    return changed;
  }
}
