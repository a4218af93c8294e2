// Mends references when the user moves files: before the move if the editor waits for that, else after it.
import { setTimeout as sleep } from 'node:timers/promises';
import { CancellationToken, type RenameFilesParams } from 'vscode-languageserver/node';
import type { FileMove } from '../../features/file-moves.js';
import { pathOf } from '../client-uris.js';
import type { Serve } from './context.js';
import { toWorkspaceEdit } from './edits.js';

/** After a move, an editor still has to reopen its buffers, and it may tell of a selection file by file. */
const SETTLE_MS = 300;

function movesIn({ files }: RenameFilesParams): FileMove[] {
  return files.flatMap(({ oldUri, newUri }) => {
    const [from, to] = [pathOf(oldUri), pathOf(newUri)];
    return from === undefined || to === undefined ? [] : { from, to };
  });
}

export const serveFileRenames: Serve = (context) => {
  const { connection, client, service, request, warn } = context;
  /** The new path by the old one, of the moves that were answered in time. The user may have declined those edits. */
  const answered = new Map<string, string>();
  const unmended: FileMove[][] = [];
  let mending: Promise<unknown> = Promise.resolve();
  // The editor moves the files whatever we answer, so a refusal is a message.
  const refuse = (why: string): void => warn(`References were not updated for the move. ${why}`);

  connection.workspace.onWillRenameFiles(
    request(async (params, signal) => {
      const moves = movesIn(params);
      for (const { from } of moves) answered.delete(from);
      const outcome = await service.fileMoves.before(moves, signal);
      signal.throwIfAborted();
      if (outcome === 'too late') return null;
      for (const { from, to } of moves) answered.set(from, to);
      if (outcome && 'refusal' in outcome) refuse(outcome.refusal);
      return outcome && 'edit' in outcome ? toWorkspaceEdit(context, outcome.edit) : null;
    }),
  );

  const mend = request(async () => {
    const outcome = await service.fileMoves.after(unmended);
    if (!outcome) return;
    if ('refusal' in outcome) return refuse(outcome.refusal);
    if (!client.workspace?.applyEdit) return refuse('This editor takes no edits from a language server.');
    const edit = toWorkspaceEdit(context, outcome.edit);
    const answer = await connection.workspace.applyEdit({ label: outcome.edit.label, edit });
    if (answer?.applied === false) refuse(answer.failureReason ?? 'The editor did not apply the edits.');
  });

  connection.workspace.onDidRenameFiles((params) => {
    const moves = movesIn(params).filter(({ from, to }) => !(answered.get(from) === to && answered.delete(from)));
    if (moves.length === 0) return;
    unmended.push(moves);
    mending = Promise.all([mending, sleep(SETTLE_MS)])
      .then(() => mend(undefined, CancellationToken.None))
      .catch((error: Error) => refuse(error.message));
  });

  // A model may have any extension, and a path may name any file.
  const everyFile = { filters: [{ scheme: 'file', pattern: { glob: '**/*' } }] };
  return { workspace: { fileOperations: { willRename: everyFile, didRename: everyFile } } };
};
