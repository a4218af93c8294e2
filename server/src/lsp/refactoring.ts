import { resolve } from 'node:path';
import {
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
  type FileRename,
  type ServerCapabilities,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { PlanRefusal } from '../refactor/edit-plan.js';
import { formattingChanges } from '../refactor/format.js';
import { homeOf } from '../refactor/model-change.js';
import { concernsModels, moveFiles, type FileMove } from '../refactor/move-files.js';
import { Reach } from '../refactor/reach.js';
import { renameSiteAt, valueOf } from '../refactor/rename-target.js';
import { rename, requireOwnPackage } from '../refactor/rename.js';
import { URI } from '../uri/uri.js';
import { pathOf } from './client-uris.js';
import { textEditsOf, toWorkspaceEdit } from './edits.js';
import type { LspFeature } from './feature.js';
import { completeIndexes, indexedRequest, workspacesAround } from './indexing.js';
import { tellUser } from './notices.js';
import {
  ACTION_KINDS,
  listActions,
  reachOf,
  refusing,
  REFACTOR_COMMAND,
  resolveAction,
  runAction,
  toEdit,
} from './refactoring-actions.js';
import type { Session } from './session.js';
import { watchShifts } from './shifted-indexes.js';

function serveRename(session: Session): ServerCapabilities {
  const { connection, client } = session;
  connection.onPrepareRename(
    session.documentRequest(({ workspace, document }, { position }) =>
      refusing(() => {
        const { lines } = document.tree;
        const site = renameSiteAt(document, lines.offsetAt(position));
        if (!site) return undefined;
        requireOwnPackage(site.object);
        new Reach(workspace).requireEditable(homeOf(site.object));
        return { range: lines.rangeOf(site.span), placeholder: valueOf(site) };
      }),
    ),
  );
  connection.onRenameRequest(
    indexedRequest(session, ({ workspace, document }, { position, newName }) =>
      refusing(() => {
        const site = renameSiteAt(document, document.tree.lines.offsetAt(position));
        if (!site) throw new ResponseError(LSPErrorCodes.RequestFailed, 'There is no name, key or ID here to rename.');
        return toEdit(session, workspace, rename(reachOf(session, workspace), site, newName));
      }),
    ),
  );
  return { renameProvider: client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true };
}

/** The editor moves the files itself, whatever we answer, so a refusal is a message. */
async function editsForMoves(
  session: Session,
  files: readonly FileRename[],
  token: CancellationToken,
): Promise<WorkspaceEdit | null> {
  const moves = files.flatMap(({ oldUri, newUri }): FileMove[] => {
    const [from, to] = [pathOf(oldUri), pathOf(newUri)];
    return from === undefined || to === undefined ? [] : [{ from: resolve(from), to: resolve(to) }];
  });
  if (moves.length === 0) return null;
  const workspace = session.workspaceOf(URI.createFileURI(moves[0].from));
  await completeIndexes(workspacesAround(session, workspace), token);
  const reach = reachOf(session, workspace);
  try {
    const { edits } = moveFiles(reach, moves).toPlan();
    return edits.length === 0 ? null : toWorkspaceEdit(session, workspace, { edits });
  } catch (error) {
    if (!(error instanceof PlanRefusal)) throw error;
    if (moves.some((move) => concernsModels(reach, move)))
      tellUser(session, `References were not updated for the move. ${error.message}`);
    return null;
  }
}

function serveFileMoves(session: Session): ServerCapabilities {
  session.connection.workspace.onWillRenameFiles(
    session.request(({ files }, token) => editsForMoves(session, files, token)),
  );
  // A model may have any extension, and a path may name any file.
  return {
    workspace: { fileOperations: { willRename: { filters: [{ scheme: 'file', pattern: { glob: '**/*' } }] } } },
  };
}

function serveFormatting(session: Session): ServerCapabilities {
  session.connection.onDocumentFormatting(
    session.documentRequest(({ document }) =>
      refusing(() => textEditsOf({ document, changes: formattingChanges(document) })),
    ),
  );
  return { documentFormattingProvider: true };
}

export const refactoring: LspFeature = {
  start: (session) => ({ ...serveRename(session), ...serveFileMoves(session), ...serveFormatting(session) }),
  initialized: watchShifts,
  codeActionKinds: ACTION_KINDS,
  codeActions: listActions,
  resolveCodeAction: resolveAction,
  commands: { [REFACTOR_COMMAND]: runAction },
};
