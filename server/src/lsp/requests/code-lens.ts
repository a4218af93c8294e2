import type { CodeLens } from 'vscode-languageserver/node';
import { MOST_LENSES } from '../../features/code-lens.js';
import { encode, type Encoded } from '../encoded.js';
import { awaitIndex, type Task } from '../task.js';
import type { Serve } from './context.js';

/** The client carries it out. */
const SHOW_REFERENCES = 'emf.showReferences';

export const LENSES: Task<{ uri: string }, Encoded<CodeLens[]>> = {
  name: 'lenses',
  async run(context, { uri }, { signal }) {
    await awaitIndex(context, uri, signal);
    const ranges = context.service.lensRanges(uri);
    if (ranges?.isCapped)
      context.warnOnce(`References are counted for the first ${MOST_LENSES} named objects of a document.`);
    return encode(ranges?.items.map((range) => ({ range, data: uri })));
  },
};

/** For a lens whose object nothing uses, or that has moved so that the client is about to ask again. */
const NO_COMMAND = { title: '', command: '' };

export const LENS: Task<{ uri: string; lens: CodeLens }, Encoded<CodeLens>> = {
  name: 'lens',
  async run(context, { uri, lens }, { signal }) {
    await awaitIndex(context, uri, signal);
    const { start } = lens.range;
    const { title, places } = context.service.lens(uri, start) ?? {};
    const command = title ? { title, command: SHOW_REFERENCES, arguments: [uri, start, places] } : NO_COMMAND;
    return encode({ ...lens, command });
  },
};

export const serveCodeLenses: Serve = ({ connection, background, request }) => {
  connection.onCodeLens(request(({ textDocument: { uri } }, signal) => background.run(LENSES, { uri }, { signal })));
  connection.onCodeLensResolve(
    request<CodeLens, CodeLens>((lens, signal) =>
      typeof lens.data === 'string'
        ? background.run(LENS, { uri: lens.data, lens }, { signal })
        : { ...lens, command: NO_COMMAND },
    ),
  );
  return { codeLensProvider: { resolveProvider: true } };
};
