import { SymbolKind, type TypeHierarchyItem } from 'vscode-languageserver/node';
import type { ClassItem } from '../../features/language-service.js';
import type { Serve } from './context.js';

function toItem({ name, packageName, isInterface, ...place }: ClassItem): TypeHierarchyItem {
  const kind = isInterface ? SymbolKind.Interface : SymbolKind.Class;
  return { ...place, kind, name: name || '(unnamed)', detail: packageName };
}

export const serveTypeHierarchy: Serve = ({ connection, service, request, indexedRequest }) => {
  const related = (
    { uri, selectionRange }: TypeHierarchyItem,
    direction: 'super' | 'sub',
  ): TypeHierarchyItem[] | undefined => service.relatedClasses(uri, selectionRange.start, direction)?.map(toItem);
  const { typeHierarchy } = connection.languages;
  typeHierarchy.onPrepare(
    request(({ textDocument: { uri }, position }) => service.classAt(uri, position)?.map(toItem)),
  );
  typeHierarchy.onSupertypes(request(({ item }) => related(item, 'super')));
  const subtypes = indexedRequest(({ textDocument }: { textDocument: TypeHierarchyItem }) =>
    related(textDocument, 'sub'),
  );
  typeHierarchy.onSubtypes(({ item }, token) => subtypes({ textDocument: item }, token));
  return { typeHierarchyProvider: true };
};
