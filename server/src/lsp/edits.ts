import type { ResourceOperationKind, TextDocumentEdit, TextEdit, WorkspaceEdit } from 'vscode-languageserver/node';
import { effectiveEdits, PlanRefusal, urisOf, type DocumentEdit, type EditPlan } from '../refactor/edit-plan.js';
import { WorkspaceFiles } from '../io/changes/workspace-files.js';
import { sortChanges } from '../resource/write/text-change.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Session } from './session.js';

const START = { line: 0, character: 0 };

export function supportsFileOperation({ client }: Session, kind: ResourceOperationKind): boolean {
  return client.workspace?.workspaceEdit?.resourceOperations?.includes(kind) ?? false;
}

/** Why this client cannot be given the plan, if it cannot. */
export function refusalOf(session: Session, workspace: Workspace, plan: EditPlan): string | undefined {
  const operations = [
    ['create', plan.creations],
    ['rename', plan.moves],
    ['delete', plan.deletions],
  ] as const;
  const [missing] = operations.find(([kind, list]) => list?.length && !supportsFileOperation(session, kind)) ?? [];
  if (missing) return `This editor does not let a language server ${missing} files.`;

  const zipped = effectiveEdits(plan).find(({ document }) => document.format.zipEntry !== undefined);
  if (zipped) return `${workspace.displayName(zipped.document.uri)} is zipped, so the editor cannot change it.`;
  const files = new WorkspaceFiles(workspace.root);
  const isOurs = (uri: URI): boolean =>
    workspace.uriConverter.buffers.has(uri.toString()) ||
    (uri.scheme === 'file' && files.isInside(uri.toFileString() ?? ''));
  const foreign = urisOf(plan).find((uri) => !isOurs(uri));
  return foreign && `${workspace.displayName(foreign)} is not a file of this workspace, so it is not changed.`;
}

/** The plan as one edit for the client. Throws a `PlanRefusal` where `refusalOf` names a reason. */
export function toWorkspaceEdit(session: Session, workspace: Workspace, plan: EditPlan): WorkspaceEdit {
  const refusal = refusalOf(session, workspace, plan);
  if (refusal !== undefined) throw new PlanRefusal(refusal);
  const { creations = [], moves = [], deletions = [] } = plan;
  const named = (uri: URI): string => session.uris.toClientFile(uri);
  const edited = (uri: URI, edits: TextEdit[]): TextDocumentEdit => ({
    textDocument: { uri: named(uri), version: session.openDocuments.get(named(uri))?.text.version ?? null },
    edits,
  });
  const edits = effectiveEdits(plan).map((edit) => [edit.document.uri, textEditsOf(edit)] as const);

  const touchesFiles = creations.length + moves.length + deletions.length > 0;
  if (!touchesFiles && !session.client.workspace?.workspaceEdit?.documentChanges)
    return { changes: Object.fromEntries(edits.map(([uri, textEdits]) => [named(uri), textEdits])) };
  return {
    documentChanges: [
      ...edits.map(([uri, textEdits]) => edited(uri, textEdits)),
      ...creations.flatMap(({ uri, text }) => [
        { kind: 'create' as const, uri: named(uri) },
        edited(uri, [{ range: { start: START, end: START }, newText: text }]),
      ]),
      ...moves.map(({ from, to }) => ({ kind: 'rename' as const, oldUri: named(from), newUri: named(to) })),
      ...deletions.map((uri) => ({ kind: 'delete' as const, uri: named(uri) })),
    ],
  };
}

export function textEditsOf({ document, changes }: DocumentEdit): TextEdit[] {
  return sortChanges(changes).map((change) => ({ range: document.tree.lines.rangeOf(change), newText: change.text }));
}
