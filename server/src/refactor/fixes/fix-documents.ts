// Applies safe fixes until none is left. The rounds run on buffers, so that the disk sees one change, or none.
import { isMisread, type EditedText, type EditPlan } from '../edit-plan.js';
import { FixContext } from './fix.js';
import { fixSafely } from './fixes.js';
import { WorkspaceFiles } from '../../io/changes/workspace-files.js';
import { applyChanges } from '../../resource/write/text-change.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { URI } from '../../uri/uri.js';
import { diagnoseDocument } from '../../workspace/diagnose.js';
import type { Workspace } from '../../workspace/workspace.js';

/** A fix may bring another problem to light, such as a misspelt feature inside a misspelt class. */
const MOST_ROUNDS = 32;

interface AppliedFix {
  readonly file: string;
  readonly line: number;
  readonly code: string;
  readonly title: string;
}

export interface FixOutcome {
  readonly applied: readonly AppliedFix[];
  /** Why a document was left as it is, by its name. */
  readonly skipped: ReadonlyMap<string, string>;
  readonly plan: EditPlan;
}

interface Draft {
  readonly original: EditedText;
  readonly text: string;
}

export function fixDocuments(workspace: Workspace, uris: readonly URI[]): FixOutcome {
  const files = new WorkspaceFiles(workspace.root);
  const drafts = new Map<URI, Draft>();
  const applied: AppliedFix[] = [];
  const skipped = new Map<string, string>();

  const fixOnce = (context: FixContext, uri: URI, document: LoadedDocument): Draft | undefined => {
    const { displayName: file, format, tree } = document;
    if (isMisread(document)) return undefined;
    const { plan, fixed } = fixSafely(context, document, diagnoseDocument(document, workspace.configuration));
    const changes = plan.edits.at(0)?.changes ?? [];
    if (changes.length === 0) return undefined;
    if (!files.isInside(uri.toFileString() ?? '')) return void skipped.set(file, 'it lies outside the workspace.');
    if (workspace.uriConverter.getAttributes(uri).readOnly) return void skipped.set(file, 'it is read-only.');
    const text = applyChanges(tree.text, changes);
    for (const { diagnostic, fix } of fixed)
      applied.push({ file, line: diagnostic.range.start.line + 1, code: diagnostic.code, title: fix.title });
    return { original: drafts.get(uri)?.original ?? { uri, format, tree }, text };
  };

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const context = new FixContext(workspace, 'safe');
    const changed = new Map<URI, Draft>();
    for (const uri of uris) {
      try {
        const draft = workspace.visit(uri, (document) => fixOnce(context, uri, document));
        if (draft) changed.set(uri, draft);
      } catch (error) {
        skipped.set(workspace.displayName(uri), `the checker failed on it: ${String(error)}.`);
      }
    }
    if (changed.size === 0) break;
    for (const [uri, draft] of changed) {
      drafts.set(uri, draft);
      workspace.setBuffer(uri, draft.text);
    }
  }

  for (const uri of drafts.keys()) workspace.setBuffer(uri, undefined);
  const edits = [...drafts.values()].map(({ original, text }) => ({
    document: original,
    changes: [{ start: 0, end: original.tree.text.length, text }],
  }));
  return { applied, skipped, plan: { label: 'check --fix', edits } };
}
