// Makes the names in a tool's strings follow a rename or a move.
import { documentsNaming, filesNamedIn, placesNaming, type NamedObject } from '../query/names-in-strings.js';
import { DocumentEditor } from '../resource/write/document-editor.js';
import type { Move } from '../resource/write/document-part.js';
import { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import { editOf, type DocumentEdit } from './edit-plan.js';
import type { Migration } from './migration.js';
import { distinctURIs } from './referrers.js';

export function stringNameMigration(renamed: NamedObject, newName: string): Migration {
  return {
    candidates: async ({ workspace }) => ({ uris: documentsNaming(workspace, renamed.kind, renamed.name) }),
    edit(editor) {
      const { document } = editor;
      for (const { span, name } of placesNaming(document, renamed)) {
        // An object is named in a URI, which the tool reads with or without escapes.
        const needsEscapes = /%/.test(document.tree.decode(span.start, span.end)) || /[/#?%]/.test(newName);
        const text = name.kind === 'object' && needsEscapes ? URI.encodeSegment(newName, false) : newName;
        editor.replaceIn(name.attribute, span, text);
      }
    },
  };
}

/** It gives the same edits before and after the move. */
export function movePathsInStrings(
  workspace: Workspace,
  moves: readonly { from: string }[],
  move: Move,
): DocumentEdit[] {
  const { platform } = workspace.uriConverter;
  // Such paths name pictures, and the files that hold them can be very long.
  const moved = moves.map(({ from }) => URI.createFileURI(from)).filter((uri) => !workspace.isIndexed(uri));
  const holders = moved.flatMap((uri) => documentsNaming(workspace, 'file', URI.decode(uri.lastSegment ?? '')));
  return distinctURIs(holders).map((holder) =>
    workspace.visit(holder, (document) => {
      const editor = new DocumentEditor(document);
      for (const { name, uri } of filesNamedIn(document)) {
        const project = platform.rootOf(uri);
        // A project that moves as a whole keeps its name.
        if (!project || move(uri).equals(uri) || !move(project).equals(project)) continue;
        const [, home, ...path] = platform.logicalURI(move(uri))?.segments.map((each) => URI.decode(each)) ?? [];
        // A plug-in's name may differ from its project's, and the path may use either.
        const [written] = document.tree.decode(name.start, name.end).split('/');
        const staysHome = platform.rootOf(move(uri))?.equals(project);
        if (home) editor.replaceIn(name.attribute, name, [staysHome ? written : home, ...path].join('/'));
      }
      return editOf(document, editor.changes);
    }),
  );
}
