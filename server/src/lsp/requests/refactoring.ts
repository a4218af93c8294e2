import { RenameRequest, type Position, type WorkspaceEdit } from 'vscode-languageserver/node';
import { encode, type Encoded } from '../encoded.js';
import { awaitIndex, type Task } from '../task.js';
import type { Serve } from './context.js';
import { toWorkspaceEdit } from './edits.js';

export const RENAME: Task<{ uri: string; position: Position; newName: string }, Encoded<WorkspaceEdit>> = {
  name: 'rename',
  title: 'Renaming',
  kind: 'plans',
  async run(context, { uri, position, newName }, control) {
    await awaitIndex(context, uri, control.signal);
    const edit = await context.service.refactorings.rename(uri, position, newName, control);
    return encode(edit && toWorkspaceEdit(context, edit));
  },
};

export const serveRename: Serve = ({ connection, client, background, service, request }) => {
  connection.onPrepareRename(
    request(({ textDocument: { uri }, position }) => service.refactorings.prepareRename(uri, position)),
  );
  connection.onRequest(
    RenameRequest.type,
    request(({ textDocument: { uri }, position, newName, workDoneToken }, signal) =>
      background.run(RENAME, { uri, position, newName }, { signal, workDoneToken }),
    ),
  );
  return { renameProvider: client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true };
};

export const serveFormatting: Serve = ({ connection, service, request }) => {
  connection.onDocumentFormatting(request(({ textDocument: { uri } }) => service.refactorings.format(uri)));
  return { documentFormattingProvider: true };
};
