import { findDefinition } from '../features/definition.js';
import type { LspFeature } from './feature.js';

export const definition: LspFeature = {
  start(session) {
    session.connection.onDefinition(
      session.documentRequest(({ workspace, document }, { position }) => {
        const { lines } = document.tree;
        const found = findDefinition(document, lines.offsetAt(position));
        const linkSupport = session.client.textDocument?.definition?.linkSupport;
        return found && session.links(workspace, [found.place], linkSupport, lines.rangeOf(found.origin));
      }),
    );
    return { definitionProvider: true };
  },
};
