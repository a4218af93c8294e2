// Keeps the workspaces in step with the editor's buffers and folders.
import { DidChangeWorkspaceFoldersNotification, TextDocumentSyncKind } from 'vscode-languageserver/node';
import type { TextEdit } from '../base/piece-text.js';
import { readDocumentText } from '../resource/document-text.js';
import { CONTENT_SCHEME, pathOf } from './client-uris.js';
import type { LspFeature } from './feature.js';
import { OpenText } from './open-text.js';
import type { OpenDocument, Session } from './session.js';

function share(session: Session, { uri, isStandIn, text }: OpenDocument, isOpen: boolean): void {
  // Every workspace gets it, as an href may lead from one folder into another.
  for (const workspace of isStandIn ? [] : session.workspaces.all)
    workspace.setBuffer(uri, isOpen ? text.content : undefined);
  for (const listener of session.documentListeners) listener(text.uri);
}

function shareEdit(session: Session, { uri, isStandIn, text }: OpenDocument, edit: TextEdit | undefined): void {
  if (edit && !isStandIn)
    for (const workspace of session.workspaces.all) workspace.editBuffer(uri, edit, session.activeRequests > 0);
  for (const listener of session.documentListeners) listener(text.uri);
}

function dropUnusedWorkspaces(session: Session): void {
  session.workspaces.keepOnlyFor([...session.openDocuments.values()].map(({ uri }) => uri));
}

export const synchronization: LspFeature<Session> = {
  start(session) {
    const { connection, openDocuments } = session;
    let openings = 0;
    connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) =>
      session.guard(() => {
        const open = {
          ...session.uris.fromClient(uri),
          text: new OpenText(uri, languageId, version, text),
          opening: ++openings,
        };
        session.uris.remember(uri, open);
        openDocuments.set(uri, open);
        share(session, open, true);
      }),
    );
    connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) =>
      session.guard(() => {
        const open = openDocuments.get(uri);
        if (!open) return;
        shareEdit(session, open, open.text.update(contentChanges, version));
      }),
    );
    connection.onDidCloseTextDocument(({ textDocument: { uri } }) =>
      session.guard(() => {
        const open = openDocuments.get(uri);
        if (!open) return;
        openDocuments.delete(uri);
        share(session, open, false);
        dropUnusedWorkspaces(session);
      }),
    );
    const servesContent = session.client.workspace?.textDocumentContent !== undefined;
    if (servesContent) {
      connection.workspace.textDocumentContent.on(
        session.request((params) => {
          const { uri, isStandIn } = session.uris.fromClient(params.uri);
          if (!isStandIn) throw new Error(`${params.uri} is not a document that this server shows.`);
          const { text, failure } = readDocumentText(session.workspaceOf(uri).uriConverter, uri);
          if (failure) throw new Error(failure.message);
          return { text };
        }),
      );
    }
    return {
      textDocumentSync: { openClose: true, save: true, change: TextDocumentSyncKind.Incremental },
      workspace: {
        workspaceFolders: { supported: true, changeNotifications: true },
        ...(servesContent && { textDocumentContent: { schemes: [CONTENT_SCHEME] } }),
      },
    };
  },

  initialized(session) {
    // By its name, because the library's own event would register with the client a second time.
    session.connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event: { added, removed } }) =>
      session.guard(() => {
        for (const path of removed.flatMap(({ uri }) => pathOf(uri) ?? [])) session.workspaces.removeFolder(path);
        for (const path of added.flatMap(({ uri }) => pathOf(uri) ?? [])) session.workspaces.addFolder(path);
        dropUnusedWorkspaces(session);
      }),
    );
  },
};
