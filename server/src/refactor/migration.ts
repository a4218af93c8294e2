import type { DocumentEditor } from '../resource/write/document-editor.js';
import type { URI } from '../uri/uri.js';
import type { RefactoringContext } from './context.js';
import type { DocumentEdit } from './edit-plan.js';

/** Brings documents in line with a new name where they spell it other than in a reference. */
export interface Migration {
  /** The indexed documents that it may have to change. */
  candidates(context: RefactoringContext): Promise<URI[]>;
  /** The document is of the workspace's own set, where the name is still the old one. No element may come or go. */
  edit(editor: DocumentEditor): void;
  /** The edits of files that are no models. */
  otherEdits?(context: RefactoringContext): DocumentEdit[];
}
