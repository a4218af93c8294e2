import {
  CodeLensRefreshRequest,
  type CodeLens,
  type Command,
  type Range,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import { lensOf, lensRanges, MOST_LENSES, objectStartingAt } from '../features/code-lens.js';
import { indexedRequest, workspacesAround } from './indexing.js';
import type { Session } from './session.js';

/** The client carries it out. */
const SHOW_REFERENCES = 'emf.showReferences';

export function serveCodeLenses(session: Session): ServerCapabilities {
  session.connection.onCodeLens(
    session.documentRequest(({ document }, { textDocument: { uri } }): CodeLens[] => {
      const { items, isCapped } = lensRanges(document);
      if (isCapped)
        session.warnOnce(`References are counted for the first ${MOST_LENSES} named objects of a document.`);
      return items.map((range) => ({ range, data: uri }));
    }),
  );
  const commandOf = indexedRequest(
    session,
    (
      { workspace, document },
      { textDocument, range }: { textDocument: TextDocumentIdentifier; range: Range },
    ): Command | undefined => {
      const object = objectStartingAt(document, range.start);
      if (!object) return undefined;
      const { title, places } = lensOf(workspacesAround(session, workspace), object);
      const locations = places.map((each) => session.location(workspace, each.uri, each.range));
      return {
        title,
        command: SHOW_REFERENCES,
        arguments: [textDocument.uri, range.start, locations],
      };
    },
  );
  session.connection.onCodeLensResolve(async (lens, token) => {
    const command =
      typeof lens.data === 'string' &&
      (await commandOf({ textDocument: { uri: lens.data }, range: lens.range }, token));
    // The object has moved since, and the client is about to ask anew.
    return { ...lens, command: command || { title: '', command: '' } };
  });
  return { codeLensProvider: { resolveProvider: true } };
}

/** A count depends on other documents than the one that shows it. */
export function refreshCodeLenses(session: Session): void {
  if (!session.client.workspace?.codeLens?.refreshSupport) return;
  let isStale = false;
  session.workspaces.listen({ added: (workspace) => workspace.onDidChange(() => (isStale = true)) });
  session.indexedListeners.push(() => {
    if (isStale) session.connection.sendRequest(CodeLensRefreshRequest.type).catch(() => undefined);
    isStale = false;
  });
}
