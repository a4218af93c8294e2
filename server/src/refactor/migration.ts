import { DocumentEditor } from '../resource/write/document-editor.js';
import type { URI } from '../uri/uri.js';
import type { RefactoringContext } from './context.js';
import { editOf, type DocumentEdit } from './edit-plan.js';
import { distinctURIs, mayMention } from './referrers.js';

/** Brings documents in line with a renamed part of their metamodel. */
export interface Migration {
  /** The old name. */
  readonly old: string;
  /** The indexed documents that it may have to change. */
  candidates(context: RefactoringContext): URI[];
  edit(editor: DocumentEditor): void;
  /** The edits of files that are no models. */
  otherEdits?(context: RefactoringContext): DocumentEdit[];
}

/** The documents are read from the workspace's own set, where the metamodel is still the old one. */
export async function migrate(
  context: RefactoringContext,
  migration: Migration,
  alsoIn: readonly URI[],
): Promise<DocumentEdit[]> {
  const candidates = distinctURIs([...alsoIn, ...migration.candidates(context)]);
  const mentioning = candidates.filter((uri) => mayMention(context.textOf(uri), migration.old));
  const edits = await context.visit(mentioning, (document) => {
    const editor = new DocumentEditor(document);
    migration.edit(editor);
    return editOf(document, editor.changes);
  });
  return [...edits, ...(migration.otherEdits?.(context) ?? [])];
}
