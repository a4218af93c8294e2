import {
  SymbolKind,
  type DocumentSymbol,
  type ServerCapabilities,
  type SymbolInformation,
} from 'vscode-languageserver/node';
import { outlineOf, type OutlineKind } from '../features/outline.js';
import type { Session } from './session.js';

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

export function serveOutline(session: Session): ServerCapabilities {
  const { hierarchicalDocumentSymbolSupport, symbolKind } = session.client.textDocument?.documentSymbol ?? {};
  const kindOf = (kind: OutlineKind): SymbolKind =>
    SYMBOL_KINDS[kind].find((each) => symbolKind?.valueSet?.includes(each)) ?? SYMBOL_KINDS[kind].slice(-1)[0];

  session.connection.onDocumentSymbol(
    session.documentRequest(({ document }, { textDocument: { uri } }): DocumentSymbol[] | SymbolInformation[] => {
      const { lines } = document.tree;
      const roots: DocumentSymbol[] = [];
      const flat: SymbolInformation[] = [];
      const latestAtDepth: DocumentSymbol[] = [];
      for (const { name, detail, kind, span, nameSpan, depth } of outlineOf(document)) {
        const range = lines.rangeOf(span);
        const symbol = { name, detail, kind: kindOf(kind), range, selectionRange: lines.rangeOf(nameSpan) };
        const parent = depth > 0 ? latestAtDepth[depth - 1] : undefined;
        latestAtDepth[depth] = symbol;
        if (hierarchicalDocumentSymbolSupport) (parent ? (parent.children ??= []) : roots).push(symbol);
        else flat.push({ name, kind: symbol.kind, location: { uri, range }, containerName: parent?.name });
      }
      return hierarchicalDocumentSymbolSupport ? roots : flat;
    }),
  );
  return { documentSymbolProvider: true };
}
