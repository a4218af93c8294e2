import type { Range, SemanticTokens } from 'vscode-languageserver/node';
import { MOST_CHARACTERS, TOKEN_TYPES } from '../../features/semantic-tokens.js';
import type { Serve } from './context.js';

export const serveSemanticTokens: Serve = ({ connection, client, service, request }) => {
  const known = client.textDocument?.semanticTokens;
  const tokenTypes = TOKEN_TYPES.filter((type) => known?.tokenTypes?.includes(type) ?? true);
  const tokenModifiers = (known?.tokenModifiers?.includes('declaration') ?? true) ? ['declaration'] : [];

  function encode(uri: string, range?: Range): SemanticTokens | undefined {
    const tokens = service.tokens(uri, range);
    if (!tokens) return undefined;
    if (tokens.isCapped)
      connection.console.info(
        `${service.displayName(uri)}: only the first ${MOST_CHARACTERS} characters are coloured.`,
      );
    const data: number[] = [];
    let last = { line: 0, character: 0 };
    for (const token of tokens.items) {
      const type = tokenTypes.indexOf(token.type);
      if (type < 0) continue;
      const column = token.character - (token.line === last.line ? last.character : 0);
      data.push(token.line - last.line, column, token.length, type, token.isDeclaration ? tokenModifiers.length : 0);
      last = token;
    }
    return { data };
  }

  const { semanticTokens } = connection.languages;
  semanticTokens.on(request(({ textDocument }) => encode(textDocument.uri)));
  semanticTokens.onRange(request(({ textDocument, range }) => encode(textDocument.uri, range)));
  return { semanticTokensProvider: { legend: { tokenTypes, tokenModifiers }, full: true, range: true } };
};
