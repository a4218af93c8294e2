import { resolve } from 'node:path';
import { pathOf } from '../client-uris.js';
import type { Serve } from './context.js';
import { toWorkspaceEdit } from './edits.js';

export const serveFileRenames: Serve = (context) => {
  const { connection, service, request, warn } = context;
  connection.workspace.onWillRenameFiles(
    request(async ({ files }, signal) => {
      const moves = files.flatMap(({ oldUri, newUri }) => {
        const [from, to] = [pathOf(oldUri), pathOf(newUri)];
        return from === undefined || to === undefined ? [] : [{ from: resolve(from), to: resolve(to) }];
      });
      const outcome = await service.refactorings.moveFiles(moves, signal);
      if (outcome && 'edit' in outcome) return toWorkspaceEdit(context, outcome.edit);
      // The editor moves the files itself, whatever we answer, so a refusal is a message.
      if (outcome) warn(`References were not updated for the move. ${outcome.refusal}`);
      return null;
    }),
  );
  // A model may have any extension, and a path may name any file.
  return {
    workspace: { fileOperations: { willRename: { filters: [{ scheme: 'file', pattern: { glob: '**/*' } }] } } },
  };
};
