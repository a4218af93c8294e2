// The requests that look across the workspace.
import { SymbolKind, type Location, type LocationLink, type Range } from 'vscode-languageserver/node';
import type { EditorPlace, Found } from '../../features/language-service.js';
import { MOST_SYMBOLS } from '../../features/workspace-symbols.js';
import type { Serve } from './context.js';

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

/** Links for a client that has said it reads them, else plain locations. */
function toLinks(
  places: readonly EditorPlace[],
  client?: { linkSupport?: boolean },
  origin?: Range,
): LocationLink[] | Location[] {
  if (!client?.linkSupport) return places.map(({ uri, selectionRange }) => ({ uri, range: selectionRange }));
  return places.map(({ uri, range, selectionRange }) => ({
    originSelectionRange: origin,
    targetUri: uri,
    targetRange: range,
    targetSelectionRange: selectionRange,
  }));
}

export const serveDefinitions: Serve = ({ connection, client, service, request }) => {
  connection.onDefinition(
    request(({ textDocument: { uri }, position }) => {
      const found = service.definition(uri, position);
      return found && toLinks([found.place], client.textDocument?.definition, found.origin);
    }),
  );
  connection.onTypeDefinition(
    request(({ textDocument: { uri }, position }) => {
      const place = service.typeDefinition(uri, position);
      return place && toLinks([place], client.textDocument?.typeDefinition);
    }),
  );
  return { definitionProvider: true, typeDefinitionProvider: true };
};

export const serveReferences: Serve = ({ connection, client, service, indexedRequest, warn }) => {
  const itemsOf = <T>({ items, isCapped }: Found<T>, what: string): T[] => {
    if (isCapped) warn(`Only the first ${items.length} ${what} are listed. There are more.`);
    return items;
  };
  connection.onReferences(
    indexedRequest(({ textDocument: { uri }, position, context }) => {
      const found = service.references(uri, position, context?.includeDeclaration);
      return found && itemsOf(found, 'references');
    }),
  );
  connection.onImplementation(
    indexedRequest(({ textDocument: { uri }, position }) => {
      const found = service.implementations(uri, position);
      return found && toLinks(itemsOf(found, 'subclasses and instances'), client.textDocument?.implementation);
    }),
  );
  return { referencesProvider: true, implementationProvider: true };
};

export const serveWorkspaceSymbols: Serve = ({ connection, service, request, warnOnce }) => {
  connection.onWorkspaceSymbol(
    request(async ({ query }, signal) => {
      const { items, isCapped } = await service.symbols(query, signal);
      if (isCapped && query !== '')
        warnOnce(`A search lists the ${MOST_SYMBOLS} best symbols. Type more of the name to see others.`);
      return items.map(({ name, className, containerName, uri, range }) => ({
        name,
        kind: SYMBOL_KINDS.get(className) ?? SymbolKind.Variable,
        containerName: containerName === undefined ? className : `${className} in ${containerName}`,
        location: { uri, range },
      }));
    }),
  );
  return { workspaceSymbolProvider: true };
};
