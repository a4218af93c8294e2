// The requests that look across the workspace.
import {
  ImplementationRequest,
  ReferencesRequest,
  SymbolKind,
  WorkspaceSymbolRequest,
  type Location,
  type LocationLink,
  type Position,
  type Range,
  type SymbolInformation,
} from 'vscode-languageserver/node';
import type { EditorPlace, Found } from '../../features/language-service.js';
import { MOST_SYMBOLS } from '../../features/workspace-symbols.js';
import { encode, type Encoded } from '../encoded.js';
import { awaitIndex, type Task, type TaskContext } from '../task.js';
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

function itemsOf<T>({ warn }: TaskContext, { items, isCapped }: Found<T>, what: string): T[] {
  if (isCapped) warn(`Only the first ${items.length} ${what} are listed. There are more.`);
  return items;
}

export const REFERENCES: Task<{ uri: string; position: Position; withDeclaration?: boolean }, Encoded<Location[]>> = {
  name: 'references',
  title: 'Finding references',
  async run(context, { uri, position, withDeclaration }, { signal }) {
    await awaitIndex(context, uri, signal);
    const found = context.service.references(uri, position, withDeclaration);
    return encode(found && itemsOf(context, found, 'references'));
  },
};

export const IMPLEMENTATIONS: Task<{ uri: string; position: Position }, Encoded<LocationLink[] | Location[]>> = {
  name: 'implementations',
  title: 'Finding subclasses and instances',
  async run(context, { uri, position }, { signal }) {
    await awaitIndex(context, uri, signal);
    const found = context.service.implementations(uri, position);
    const places = found && itemsOf(context, found, 'subclasses and instances');
    return encode(places && toLinks(places, context.client.textDocument?.implementation));
  },
};

export const SYMBOLS: Task<{ uri?: undefined; query: string }, Encoded<SymbolInformation[]>> = {
  name: 'symbols',
  title: 'Finding symbols',
  async run({ service, warnOnce }, { query }, { signal }) {
    const { items, isCapped } = await service.symbols(query, signal);
    if (isCapped && query !== '')
      warnOnce(`A search lists the ${MOST_SYMBOLS} best symbols. Type more of the name to see others.`);
    return encode(
      items.map(({ name, className, containerName, uri, range }) => ({
        name,
        kind: SYMBOL_KINDS.get(className) ?? SymbolKind.Variable,
        containerName: containerName === undefined ? className : `${className} in ${containerName}`,
        location: { uri, range },
      })),
    );
  },
};

// These are registered by type, because the library's own methods take the token for progress out of the parameters.
export const serveSearches: Serve = ({ connection, background, request }) => {
  connection.onRequest(
    ReferencesRequest.type,
    request(({ textDocument: { uri }, position, context, workDoneToken }, signal) =>
      background.run(
        REFERENCES,
        { uri, position, withDeclaration: context?.includeDeclaration },
        { signal, workDoneToken },
      ),
    ),
  );
  connection.onRequest(
    ImplementationRequest.type,
    request(({ textDocument: { uri }, position, workDoneToken }, signal) =>
      background.run(IMPLEMENTATIONS, { uri, position }, { signal, workDoneToken }),
    ),
  );
  connection.onRequest(
    WorkspaceSymbolRequest.type,
    request(({ query, workDoneToken }, signal) => background.run(SYMBOLS, { query }, { signal, workDoneToken })),
  );
  return { referencesProvider: true, implementationProvider: true, workspaceSymbolProvider: true };
};
