import type { SemanticTokens, ServerCapabilities } from 'vscode-languageserver/node';
import { findTokens, TOKEN_TYPES } from '../features/semantic-tokens.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { Span } from '../xml/xml-tree.js';
import type { Session } from './session.js';

/** One answer covers at most this much text. Requests for a range reach the rest. */
const MOST_CHARACTERS = 16 * 2 ** 20;

export function serveSemanticTokens(session: Session): ServerCapabilities {
  const client = session.client.textDocument?.semanticTokens;
  const tokenTypes = TOKEN_TYPES.filter((type) => client?.tokenTypes?.includes(type) ?? true);
  const tokenModifiers = (client?.tokenModifiers?.includes('declaration') ?? true) ? ['declaration'] : [];

  function encode(document: LoadedDocument, { start, end }: Span): SemanticTokens {
    const { lines } = document.tree;
    if (end - start > MOST_CHARACTERS) {
      session.connection.console.info(
        `${document.displayName}: only the first ${MOST_CHARACTERS} characters are coloured.`,
      );
    }
    const data: number[] = [];
    let last = { line: 0, character: 0 };
    for (const token of findTokens(document, { start, end: Math.min(end, start + MOST_CHARACTERS) })) {
      const type = tokenTypes.indexOf(token.type);
      const at = lines.positionAt(token.start);
      // Few clients take a token of several lines.
      const length = Math.min(token.end, lines.lineSpan(at.line).end) - token.start;
      if (type < 0 || length <= 0) continue;
      const column = at.character - (at.line === last.line ? last.character : 0);
      data.push(at.line - last.line, column, length, type, token.isDeclaration ? tokenModifiers.length : 0);
      last = at;
    }
    return { data };
  }

  const { semanticTokens } = session.connection.languages;
  semanticTokens.on(
    session.documentRequest(({ document }) => encode(document, { start: 0, end: document.tree.text.length })),
  );
  semanticTokens.onRange(
    session.documentRequest(({ document }, { range }) => {
      const { lines } = document.tree;
      return encode(document, { start: lines.offsetAt(range.start), end: lines.offsetAt(range.end) });
    }),
  );
  return { semanticTokensProvider: { legend: { tokenTypes, tokenModifiers }, full: true, range: true } };
}
