import type { CodeLens } from 'vscode-languageserver/node';
import { MOST_LENSES } from '../../features/code-lens.js';
import type { Serve } from './context.js';

/** The client carries it out. */
const SHOW_REFERENCES = 'emf.showReferences';

export const serveCodeLenses: Serve = ({ connection, service, indexedRequest, warnOnce }) => {
  connection.onCodeLens(
    indexedRequest(({ textDocument: { uri } }) => {
      const ranges = service.lensRanges(uri);
      if (ranges?.isCapped)
        warnOnce(`References are counted for the first ${MOST_LENSES} named objects of a document.`);
      return ranges?.items.map((range) => ({ range, data: uri }));
    }),
  );
  const commandOf = indexedRequest(({ textDocument: { uri }, range }: CodeLens & { textDocument: { uri: string } }) => {
    const lens = service.lens(uri, range.start);
    return lens?.title && { title: lens.title, command: SHOW_REFERENCES, arguments: [uri, range.start, lens.places] };
  });
  connection.onCodeLensResolve(async (lens, token) => {
    const command =
      typeof lens.data === 'string' && (await commandOf({ ...lens, textDocument: { uri: lens.data } }, token));
    // Without a command nothing uses the object, or it has moved and the client is about to ask again.
    return { ...lens, command: command || { title: '', command: '' } };
  });
  return { codeLensProvider: { resolveProvider: true } };
};
