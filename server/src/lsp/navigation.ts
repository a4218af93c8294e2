// The requests that look across the workspace.
import { DocumentHighlightKind, SymbolKind, type ServerCapabilities } from 'vscode-languageserver/node';
import { findHighlights } from '../features/highlights.js';
import { findImplementations } from '../features/implementation.js';
import { findReferences, type Found } from '../query/usages.js';
import { findWorkspaceSymbols, MOST_SYMBOLS } from '../features/workspace-symbols.js';
import { refreshCodeLenses, serveCodeLenses } from './code-lens.js';
import type { LspFeature } from './feature.js';
import { completeIndexes, indexedRequest, indexInBackground, indexStatus, workspacesAround } from './indexing.js';
import type { Session } from './session.js';
import { serveTypeHierarchy } from './type-hierarchy.js';

/** By class name, from the kinds that every client knows. */
const SYMBOL_KINDS: ReadonlyMap<string, SymbolKind> = new Map([
  ['EPackage', SymbolKind.Package],
  ['EClass', SymbolKind.Class],
  ['EDataType', SymbolKind.Class],
  ['EEnum', SymbolKind.Enum],
  ['EEnumLiteral', SymbolKind.Constant],
  ['EAttribute', SymbolKind.Field],
  ['EReference', SymbolKind.Property],
  ['EOperation', SymbolKind.Method],
]);

function itemsOf<T>(session: Session, { items, isCapped }: Found<T>, what: string): T[] {
  if (isCapped) session.warn(`Only the first ${items.length} ${what} are listed. There are more.`);
  return items;
}

function serveReferences(session: Session): ServerCapabilities {
  const { connection, client } = session;
  connection.onReferences(
    indexedRequest(session, ({ workspace, document }, { position, context }) => {
      const offset = document.tree.lines.offsetAt(position);
      const workspaces = workspacesAround(session, workspace);
      const found = findReferences(workspaces, document, offset, context?.includeDeclaration);
      return (
        found && itemsOf(session, found, 'references').map(({ uri, range }) => session.location(workspace, uri, range))
      );
    }),
  );
  connection.onImplementation(
    indexedRequest(session, ({ workspace, document }, { position }) => {
      const found = findImplementations(workspace, document, document.tree.lines.offsetAt(position));
      const linkSupport = client.textDocument?.implementation?.linkSupport;
      return found && session.links(workspace, itemsOf(session, found, 'subclasses and instances'), linkSupport);
    }),
  );
  connection.onDocumentHighlight(
    session.documentRequest(({ document }, { position }) => {
      const { lines } = document.tree;
      return findHighlights(document, lines.offsetAt(position)).map((highlight) => ({
        range: lines.rangeOf(highlight),
        kind: highlight.isDeclaration ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
      }));
    }),
  );
  return { referencesProvider: true, implementationProvider: true, documentHighlightProvider: true };
}

function serveWorkspaceSymbols(session: Session): ServerCapabilities {
  session.connection.onWorkspaceSymbol(
    session.request(async ({ query }, signal) => {
      const workspaces = session.workspaces.all;
      await completeIndexes(workspaces, signal);
      const { items, isCapped } = await findWorkspaceSymbols(workspaces, query, signal);
      if (isCapped && query !== '')
        session.warnOnce(`A search lists the ${MOST_SYMBOLS} best symbols. Type more of the name to see others.`);
      return items.map(({ name, className, containerName, workspace, uri, range }) => ({
        name,
        kind: SYMBOL_KINDS.get(className) ?? SymbolKind.Variable,
        containerName: containerName === undefined ? className : `${className} in ${containerName}`,
        location: session.location(workspace, uri, range),
      }));
    }),
  );
  return { workspaceSymbolProvider: true };
}

export const references: LspFeature = {
  start: (session) => ({
    ...serveReferences(session),
    ...serveWorkspaceSymbols(session),
    ...serveCodeLenses(session),
    ...serveTypeHierarchy(session),
  }),

  initialized(session) {
    indexInBackground(session);
    refreshCodeLenses(session);
  },

  commands: { 'emf.status': indexStatus },
};
