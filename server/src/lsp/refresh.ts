// Hints, colours and counts depend on other documents, and a client asks again by itself only for the one that it edits.
import { CodeLensRefreshRequest } from 'vscode-languageserver/node';
import type { ServerSession } from './server-session.js';
import type { OpenDocument } from './session.js';

const REFRESH_DELAY_MS = 300;

export function refreshHintsAndColours(session: ServerSession): void {
  const { languages } = session.connection;
  const { inlayHint, semanticTokens } = session.client.workspace ?? {};
  let timer: NodeJS.Timeout | undefined;
  let coloursAreStale = false;
  const refresh = (): void => {
    const logCrash = (error: unknown): void => session.logCrash(error);
    if (inlayHint?.refreshSupport) languages.inlayHint.refresh().catch(logCrash);
    if (semanticTokens?.refreshSupport && coloursAreStale) languages.semanticTokens.refresh().catch(logCrash);
    coloursAreStale = false;
  };
  session.workspaces.listen({
    added: (workspace) =>
      workspace.onDidChange(({ uris, scopes }) => {
        const isAnother = ({ uri }: OpenDocument): boolean => uris.length > 1 || !uris[0]?.equals(uri);
        if (![...session.openDocuments.values()].some(isAnother)) return;
        coloursAreStale ||= scopes.size > 1 || !scopes.has('content');
        clearTimeout(timer);
        timer = setTimeout(() => session.guard(refresh), REFRESH_DELAY_MS).unref();
      }),
  });
  session.shutdownListeners.push(() => clearTimeout(timer));
}

export function refreshCodeLenses(session: ServerSession): void {
  if (!session.client.workspace?.codeLens?.refreshSupport) return;
  let isStale = false;
  session.workspaces.listen({ added: (workspace) => workspace.onDidChange(() => (isStale = true)) });
  session.indexedListeners.push(() => {
    if (isStale) session.connection.sendRequest(CodeLensRefreshRequest.type).catch(() => undefined);
    isStale = false;
  });
}
