import type { LoadedDocument } from '../resource/loaded-document.js';
import type { DocumentEditor } from '../resource/write/document-editor.js';
import type { URI } from '../uri/uri.js';
import type { DocumentRecord } from '../workspace/index/document-record.js';
import type { RefactoringContext } from './context.js';
import type { DocumentEdit } from './edit-plan.js';

export interface Candidates {
  /** The documents that a migration may have to change. */
  readonly uris: readonly URI[];
  /** Those that stay as they are and are read as before, but whose paths must still lead where they did. */
  readonly bystanders?: readonly DocumentRecord[];
}

/** Brings documents in line with a new name where they spell it other than in a reference. */
export interface Migration {
  /** Whether a document that was just indexed is sure to be among the candidates. */
  expects?(document: LoadedDocument, record: DocumentRecord): boolean;
  candidates(context: RefactoringContext): Promise<Candidates>;
  /** The document is of the workspace's own set, where the name is still the old one. No element may come or go. */
  edit(editor: DocumentEditor): void;
  /** The edits of files that are no models. */
  otherEdits?(context: RefactoringContext): DocumentEdit[];
}
