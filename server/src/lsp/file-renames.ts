import { resolve } from 'node:path';
import type { FileRename, ServerCapabilities, WorkspaceEdit } from 'vscode-languageserver/node';
import { PlanRefusal } from '../refactor/edit-plan.js';
import { concernsModels, moveFiles, type FileMove } from '../refactor/move-files.js';
import { URI } from '../uri/uri.js';
import { pathOf } from './client-uris.js';
import { toWorkspaceEdit } from './edits.js';
import type { LspFeature } from './feature.js';
import { completeIndexes, workspacesAround } from './indexing.js';
import { refactoringOptions } from './refactoring-actions.js';
import type { Session } from './session.js';

/** The editor moves the files itself, whatever we answer, so a refusal is a message. */
async function editsForMoves(
  session: Session,
  files: readonly FileRename[],
  signal: AbortSignal,
): Promise<WorkspaceEdit | null> {
  const moves = files.flatMap(({ oldUri, newUri }): FileMove[] => {
    const [from, to] = [pathOf(oldUri), pathOf(newUri)];
    return from === undefined || to === undefined ? [] : [{ from: resolve(from), to: resolve(to) }];
  });
  if (moves.length === 0) return null;
  const workspace = session.workspaceOf(URI.createFileURI(moves[0].from));
  await completeIndexes(workspacesAround(session, workspace), signal);
  try {
    const { label, edits } = await moveFiles(workspace, moves, refactoringOptions(session, workspace, signal));
    return edits.length === 0 ? null : toWorkspaceEdit(session, workspace, { label, edits });
  } catch (error) {
    if (!(error instanceof PlanRefusal)) throw error;
    if (moves.some((move) => workspacesAround(session, workspace).some((each) => concernsModels(each, move))))
      session.warn(`References were not updated for the move. ${error.message}`);
    return null;
  }
}

function serveFileMoves(session: Session): ServerCapabilities {
  session.connection.workspace.onWillRenameFiles(
    session.request(({ files }, signal) => editsForMoves(session, files, signal)),
  );
  // A model may have any extension, and a path may name any file.
  return {
    workspace: { fileOperations: { willRename: { filters: [{ scheme: 'file', pattern: { glob: '**/*' } }] } } },
  };
}

export const fileRenames: LspFeature = { start: serveFileMoves };
