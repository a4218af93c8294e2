import {
  ApplyWorkspaceEditRequest,
  type ApplyWorkspaceEditResult,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentEdit,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { counted } from '../../base/wording.js';
import type { EditorEdit } from '../../features/editor-edit.js';
import type { Encoded } from '../encoded.js';
import type { TaskContext } from '../task.js';

const START = { line: 0, character: 0 };
/** A message has room for few lines. The log gets them all. */
const MOST_SHOWN = 5;
const ANNOTATION = 'consequences';

/** Also tells the user what else the edit does, and what it leaves for them to check. */
export function toWorkspaceEdit(context: TaskContext, edit: EditorEdit): WorkspaceEdit {
  const { label, texts, creations, moves, deletions, consequences, mentions } = edit;
  const { documentChanges, changeAnnotationSupport } = context.client.workspace?.workspaceEdit ?? {};
  const isPreviewed = consequences.length > 0 && documentChanges && changeAnnotationSupport !== undefined;
  if (!isPreviewed) tell(context, `${label}. This has ${counted(consequences.length, 'consequence')}:`, consequences);
  tell(context, `${label}. Check ${counted(mentions.length, 'line')} that could not follow:`, mentions);

  const touchesFiles = creations.length + moves.length + deletions.length > 0;
  if (!touchesFiles && !documentChanges)
    return { changes: Object.fromEntries(texts.map(({ uri, edits }) => [uri, edits])) };
  // All edits share one annotation, as a part of them alone would break the model.
  const annotated = isPreviewed ? { annotationId: ANNOTATION } : {};
  const edited = (uri: string, edits: TextEdit[]): TextDocumentEdit => ({
    textDocument: { uri, version: context.versionOf(uri) ?? null },
    edits: edits.map((each) => ({ ...each, ...annotated })),
  });
  const annotation = { label, description: firstOf(consequences).join('\n'), needsConfirmation: true };
  return {
    documentChanges: [
      ...texts.map(({ uri, edits }) => edited(uri, edits)),
      ...creations.flatMap(({ uri, text }) => [
        { kind: 'create' as const, uri, ...annotated },
        edited(uri, [{ range: { start: START, end: START }, newText: text }]),
      ]),
      ...moves.map((move) => ({ kind: 'rename' as const, ...move, ...annotated })),
      ...deletions.map((uri) => ({ kind: 'delete' as const, uri, ...annotated })),
    ],
    ...(isPreviewed && { changeAnnotations: { [ANNOTATION]: annotation } }),
  };
}

export interface Change {
  readonly label: string;
  readonly edit: WorkspaceEdit;
}

export function toChange(context: TaskContext, edit: EditorEdit): Change {
  return { label: edit.label, edit: toWorkspaceEdit(context, edit) };
}

export function offerToEditor(
  { connection }: TaskContext,
  change: Change | Encoded<Change>,
): Promise<ApplyWorkspaceEditResult | null> {
  return connection.sendRequest(ApplyWorkspaceEditRequest.method, change);
}

/** Throws if the editor declines. */
export async function applyInEditor(context: TaskContext, change: Change | Encoded<Change>): Promise<void> {
  const answer = await offerToEditor(context, change);
  if (answer?.applied !== false) return;
  const message = `The editor did not apply the change. ${answer.failureReason ?? ''}`;
  throw new ResponseError(LSPErrorCodes.RequestFailed, message.trim());
}

function firstOf(lines: readonly string[]): readonly string[] {
  return lines.length > MOST_SHOWN ? [...lines.slice(0, MOST_SHOWN), `and ${lines.length - MOST_SHOWN} more`] : lines;
}

function tell({ connection, warn }: TaskContext, heading: string, lines: readonly string[]): void {
  if (lines.length === 0) return;
  // Editors turn `[text](target)` in a message into a link, and these lines quote the user's files.
  const shown = firstOf(lines).join('\n').replaceAll('](', '] (');
  warn(`${heading.replaceAll('](', '] (')}\n${shown}${lines.length > MOST_SHOWN ? ", in the server's log" : ''}`);
  connection.console.info([heading, ...lines].join('\n'));
}
