import { DocumentEditor } from '../resource/write/document-editor.js';
import type { URI } from '../uri/uri.js';
import type { DocumentEdit } from './edit-plan.js';
import { distinctURIs, mayMention, type Reach } from './reach.js';
import { editOf, PlanStep } from './refactoring.js';

/** Brings documents in line with a renamed part of their metamodel. */
export interface Migration {
  /** The text that goes. */
  readonly old: string;
  /** At least the indexed documents that it changes. */
  candidates(reach: Reach): URI[];
  edit(editor: DocumentEditor): void;
  /** Those of files that are no models. */
  otherEdits?(reach: Reach): DocumentEdit[];
}

/** The documents are read from the workspace's own set, where the metamodel is still the old one. */
export function migrationStep(reach: Reach, migration: Migration, alsoIn: readonly URI[]): PlanStep {
  const { workspace } = reach;
  const migrate = (uri: URI): DocumentEdit =>
    workspace.visit(uri, (document) => {
      const editor = new DocumentEditor(document);
      migration.edit(editor);
      return editOf(document, editor.changes);
    });
  return new PlanStep('Migrate instances', () => {
    const candidates = distinctURIs([...alsoIn, ...migration.candidates(reach)]);
    const mentioning = candidates.filter((uri) => mayMention(reach.textOf(uri), migration.old));
    return { edits: [...mentioning.map(migrate), ...(migration.otherEdits?.(reach) ?? [])] };
  });
}
