import { compareText } from '../base/order.js';
import { DocumentEditor } from '../resource/write/document-editor.js';
import { groupBy } from '../base/groups.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import { joinEdits } from './context.js';
import { editOf, type DocumentEdit } from './edit-plan.js';
import type { Candidates, Migration } from './migration.js';
import { distinctURIs } from './referrers.js';

/** A migration, and the documents to try it on. */
export interface PlannedMigration extends Candidates {
  readonly migration: Migration;
}

/**
 * The edits of a plan, by document. A document is migrated when its edit is first asked for, so that one load serves
 * both the migration and the comparison that follows it.
 */
export class PlannedEdits {
  /** Every document that may get an edit. */
  readonly uris: readonly URI[];
  readonly #workspace: Workspace;
  readonly #known: ReadonlyMap<string, readonly DocumentEdit[]>;
  readonly #migrations: ReadonlyMap<string, readonly { readonly migration: Migration }[]>;
  readonly #joined = new Map<string, DocumentEdit | undefined>();

  constructor(workspace: Workspace, known: readonly DocumentEdit[], migrations: readonly PlannedMigration[] = []) {
    const effective = known.filter(({ changes }) => changes.length > 0);
    const due = migrations.flatMap(({ migration, uris }) => uris.map((uri) => ({ migration, uri })));
    this.uris = distinctURIs([...effective.map(({ document }) => document.uri), ...due.map(({ uri }) => uri)]);
    this.#workspace = workspace;
    this.#known = groupBy(effective, ({ document }) => document.uri.toString());
    this.#migrations = groupBy(due, ({ uri }) => uri.toString());
  }

  /** Undefined if the document stays as it is. Throws a `PlanRefusal` if it would have to change but may not. */
  of(uri: URI): DocumentEdit | undefined {
    const key = uri.toString();
    if (this.#joined.has(key)) return this.#joined.get(key);
    const migrated = (this.#migrations.get(key) ?? []).map(({ migration }) => {
      const editor = new DocumentEditor(this.#workspace.document(uri));
      migration.edit(editor);
      return editOf(editor.document, editor.changes);
    });
    const edit = joinEdits(this.#workspace, [...migrated, ...(this.#known.get(key) ?? [])]).at(0);
    this.#joined.set(key, edit);
    return edit;
  }

  /** Sorted by URI. */
  get all(): DocumentEdit[] {
    return this.uris.toSorted((a, b) => compareText(a.toString(), b.toString())).flatMap((uri) => this.of(uri) ?? []);
  }
}
