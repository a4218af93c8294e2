import type { URI } from '../../uri/uri.js';
import type { Workspace } from '../../workspace/workspace.js';

/** Knows which closed documents of one workspace need their diagnostics renewed or withdrawn. */
export class ClosedDocumentQueue {
  /** The closed documents whose problems the client shows. */
  readonly #shown = new Map<string, URI>();
  readonly #due = new Map<string, URI>();
  /** Changed since the index was last asked whom that affects. Undefined stands for all. */
  #changed: Map<string, URI> | undefined;
  #isAskedFor = false;

  constructor(private readonly workspace: Workspace) {
    workspace.index.indexer.listeners.add((uris) => this.add(uris));
  }

  get shown(): URI[] {
    return [...this.#shown.values()];
  }

  /** Whether closed documents are diagnosed: by the setting, or because the user has asked for it. */
  get isOn(): boolean {
    return this.#isAskedFor || this.workspace.configuration.diagnoseClosedFiles;
  }

  get isAskedFor(): boolean {
    return this.#isAskedFor;
  }

  /** How many documents are left of those that `next` has begun with. */
  get dueCount(): number {
    return this.#due.size;
  }

  setAskedFor(isAskedFor: boolean): void {
    this.#isAskedFor = isAskedFor;
    this.#due.clear();
    this.add(undefined);
  }

  add(uris: readonly URI[] | undefined): void {
    if (!uris) this.#changed = undefined;
    for (const uri of uris ?? []) this.#changed?.set(uri.toString(), uri);
  }

  setShown(uri: URI, isShown: boolean): void {
    if (isShown) this.#shown.set(uri.toString(), uri);
    else this.#shown.delete(uri.toString());
  }

  /** Takes the next document out. While it is on, there is none until the index is complete. */
  next(): URI | undefined {
    const { index } = this.workspace;
    if (this.isOn && !index.indexer.isComplete) return undefined;
    if (this.#changed?.size !== 0) {
      for (const uri of this.#affected()) this.#due.set(uri.toString(), uri);
      this.#changed = new Map();
    }
    const [uri] = this.#due.values();
    this.#due.delete(uri?.toString());
    return uri;
  }

  #affected(): URI[] {
    const { index } = this.workspace;
    if (!this.isOn) return this.shown;
    if (!this.#changed) return [...this.shown, ...index.records.map(({ uri }) => uri)];
    const changed = [...this.#changed.values()];
    return [...changed, ...index.affectedBy(changed)];
  }
}
