import type { TextDocumentEdit, TextEdit, WorkspaceEdit } from 'vscode-languageserver/node';
import type { EditorEdit } from '../../features/editor-edit.js';
import type { Context } from './context.js';

const START = { line: 0, character: 0 };

export function toWorkspaceEdit({ client, versionOf }: Context, edit: EditorEdit): WorkspaceEdit {
  const { texts, creations, moves, deletions } = edit;
  const touchesFiles = creations.length + moves.length + deletions.length > 0;
  if (!touchesFiles && !client.workspace?.workspaceEdit?.documentChanges)
    return { changes: Object.fromEntries(texts.map(({ uri, edits }) => [uri, edits])) };
  const edited = (uri: string, edits: TextEdit[]): TextDocumentEdit => ({
    textDocument: { uri, version: versionOf(uri) ?? null },
    edits,
  });
  return {
    documentChanges: [
      ...texts.map(({ uri, edits }) => edited(uri, edits)),
      ...creations.flatMap(({ uri, text }) => [
        { kind: 'create' as const, uri },
        edited(uri, [{ range: { start: START, end: START }, newText: text }]),
      ]),
      ...moves.map((move) => ({ kind: 'rename' as const, ...move })),
      ...deletions.map((uri) => ({ kind: 'delete' as const, uri })),
    ],
  };
}
