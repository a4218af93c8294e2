import {
  SymbolKind,
  type CancellationToken,
  type Position,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TypeHierarchyItem,
} from 'vscode-languageserver/node';
import { objectStartingAt } from '../features/code-lens.js';
import { placeOf } from '../query/place.js';
import { classAt, subclassesOf, superClassesOf } from '../query/type-hierarchy.js';
import type { EObject } from '../model/e-object.js';
import type { Workspace } from '../workspace/workspace.js';
import { indexedRequest } from './indexing.js';
import type { Asked, Session } from './session.js';

interface ClassParams {
  readonly textDocument: TextDocumentIdentifier;
  readonly position: Position;
}

type ItemHandler<P> = (params: P, token: CancellationToken) => Promise<TypeHierarchyItem[] | null>;

/** An item leads back to its class by its place. */
function byItem(handle: ItemHandler<ClassParams>): ItemHandler<{ item: TypeHierarchyItem }> {
  return ({ item }, token) => handle({ textDocument: { uri: item.uri }, position: item.selectionRange.start }, token);
}

export function serveTypeHierarchy(session: Session): ServerCapabilities {
  const itemOf = (workspace: Workspace, eClass: EObject): TypeHierarchyItem[] => {
    const place = placeOf(eClass);
    if (!place) return [];
    const kind = eClass.text('interface') === 'true' ? SymbolKind.Interface : SymbolKind.Class;
    const uri = session.uris.toClient(workspace, place.uri);
    return [{ ...place, uri, kind, name: eClass.text('name') || '(unnamed)', detail: eClass.eContainer?.text('name') }];
  };
  const relatives =
    (find: (workspace: Workspace, eClass: EObject) => EObject[]) =>
    ({ workspace, document }: Asked, { position }: ClassParams): TypeHierarchyItem[] | undefined => {
      const eClass = objectStartingAt(document, position);
      return eClass && find(workspace, eClass).flatMap((relative) => itemOf(workspace, relative));
    };

  const { typeHierarchy } = session.connection.languages;
  typeHierarchy.onPrepare(
    session.documentRequest(({ workspace, document }, { position }) => {
      const eClass = classAt(document, document.tree.lines.offsetAt(position));
      return eClass && itemOf(workspace, eClass);
    }),
  );
  typeHierarchy.onSupertypes(byItem(session.documentRequest(relatives((_, eClass) => superClassesOf(eClass)))));
  typeHierarchy.onSubtypes(byItem(indexedRequest(session, relatives(subclassesOf))));
  return { typeHierarchyProvider: true };
}
