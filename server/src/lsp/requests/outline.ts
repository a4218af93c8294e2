import { SymbolKind, type DocumentSymbol, type SymbolInformation } from 'vscode-languageserver/node';
import type { OutlineKind } from '../../features/outline.js';
import type { Serve } from './context.js';

/** The first that the client knows is used. Every client knows the last. */
const SYMBOL_KINDS: Record<OutlineKind, readonly SymbolKind[]> = {
  package: [SymbolKind.Package],
  class: [SymbolKind.Class],
  enum: [SymbolKind.Enum],
  literal: [SymbolKind.EnumMember, SymbolKind.Constant],
  attribute: [SymbolKind.Field],
  reference: [SymbolKind.Property],
  operation: [SymbolKind.Method],
  parameter: [SymbolKind.Variable],
  entry: [SymbolKind.Key, SymbolKind.String],
  object: [SymbolKind.Object, SymbolKind.Variable],
};

export const serveOutline: Serve = ({ connection, client, service, request }) => {
  const { hierarchicalDocumentSymbolSupport, symbolKind } = client.textDocument?.documentSymbol ?? {};
  const kindOf = (kind: OutlineKind): SymbolKind =>
    SYMBOL_KINDS[kind].find((each) => symbolKind?.valueSet?.includes(each)) ?? SYMBOL_KINDS[kind].slice(-1)[0];

  connection.onDocumentSymbol(
    request(({ textDocument: { uri } }): DocumentSymbol[] | SymbolInformation[] | undefined => {
      const items = service.outline(uri);
      if (!items) return undefined;
      const roots: DocumentSymbol[] = [];
      const flat: SymbolInformation[] = [];
      const latestAtDepth: DocumentSymbol[] = [];
      for (const { name, detail, kind, range, selectionRange, depth } of items) {
        const symbol = { name, detail, kind: kindOf(kind), range, selectionRange };
        const parent = depth > 0 ? latestAtDepth[depth - 1] : undefined;
        latestAtDepth[depth] = symbol;
        if (hierarchicalDocumentSymbolSupport) (parent ? (parent.children ??= []) : roots).push(symbol);
        else flat.push({ name, kind: symbol.kind, location: { uri, range }, containerName: parent?.name });
      }
      return hierarchicalDocumentSymbolSupport ? roots : flat;
    }),
  );
  return { documentSymbolProvider: true };
};
