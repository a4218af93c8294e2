import type { Serve } from './context.js';
import { toWorkspaceEdit } from './edits.js';

export const serveRename: Serve = (context) => {
  const { connection, client, service, request, indexedRequest } = context;
  connection.onPrepareRename(
    request(({ textDocument: { uri }, position }) => service.refactorings.prepareRename(uri, position)),
  );
  connection.onRenameRequest(
    indexedRequest(async ({ textDocument: { uri }, position, newName }, signal) => {
      const edit = await service.refactorings.rename(uri, position, newName, signal);
      return edit && toWorkspaceEdit(context, edit);
    }),
  );
  return { renameProvider: client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true };
};

export const serveFormatting: Serve = ({ connection, service, request }) => {
  connection.onDocumentFormatting(request(({ textDocument: { uri } }) => service.refactorings.format(uri)));
  return { documentFormattingProvider: true };
};
