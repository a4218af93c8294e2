import { LSPErrorCodes, ResponseError, type ServerCapabilities } from 'vscode-languageserver/node';
import { formattingChanges } from '../refactor/format.js';
import { requireDocumentOf } from '../refactor/working-copy.js';
import { requireEditable } from '../refactor/context.js';
import { renameSiteAt, valueOf } from '../refactor/rename-target.js';
import { rename, requireOwnPackage } from '../refactor/rename.js';
import { textEditsOf } from './edits.js';
import type { LspFeature } from './feature.js';
import { indexedRequest } from './indexing.js';
import {
  ACTION_KINDS,
  listActions,
  refactoringOptions,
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
        requireEditable(workspace, requireDocumentOf(site.object));
        return { range: lines.rangeOf(site.span), placeholder: valueOf(site) };
      }),
    ),
  );
  connection.onRenameRequest(
    indexedRequest(session, ({ workspace, document }, { position, newName }, signal) =>
      refusing(async () => {
        const site = renameSiteAt(document, document.tree.lines.offsetAt(position));
        if (!site) throw new ResponseError(LSPErrorCodes.RequestFailed, 'There is no name, key or ID here to rename.');
        return toEdit(
          session,
          workspace,
          await rename(workspace, site, newName, refactoringOptions(session, workspace, signal)),
        );
      }),
    ),
  );
  return { renameProvider: client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true };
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
  start: (session) => ({ ...serveRename(session), ...serveFormatting(session) }),
  initialized: watchShifts,
  codeActionKinds: ACTION_KINDS,
  codeActions: listActions,
  resolveCodeAction: resolveAction,
  commands: { [REFACTOR_COMMAND]: runAction },
};
