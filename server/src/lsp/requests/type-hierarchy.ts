import {
  SymbolKind,
  TypeHierarchySubtypesRequest,
  type Position,
  type TypeHierarchyItem,
} from 'vscode-languageserver/node';
import type { ClassItem } from '../../features/language-service.js';
import { awaitIndex, type Task } from '../task.js';
import type { Serve } from './context.js';

function toItem({ name, packageName, isInterface, ...place }: ClassItem): TypeHierarchyItem {
  const kind = isInterface ? SymbolKind.Interface : SymbolKind.Class;
  return { ...place, kind, name: name || '(unnamed)', detail: packageName };
}

export const SUBTYPES: Task<{ uri: string; start: Position }, TypeHierarchyItem[] | undefined> = {
  name: 'subtypes',
  title: 'Finding subclasses',
  async run(context, { uri, start }, { signal }) {
    await awaitIndex(context, uri, signal);
    return context.service.relatedClasses(uri, start, 'sub')?.map(toItem);
  },
};

export const serveTypeHierarchy: Serve = ({ connection, background, service, request }) => {
  const { typeHierarchy } = connection.languages;
  typeHierarchy.onPrepare(
    request(({ textDocument: { uri }, position }) => service.classAt(uri, position)?.map(toItem)),
  );
  typeHierarchy.onSupertypes(
    request(({ item }) => service.relatedClasses(item.uri, item.selectionRange.start, 'super')?.map(toItem)),
  );
  connection.onRequest(
    TypeHierarchySubtypesRequest.type,
    request(({ item: { uri, selectionRange }, workDoneToken }, signal) =>
      background.run(SUBTYPES, { uri, start: selectionRange.start }, { signal, workDoneToken }),
    ),
  );
  return { typeHierarchyProvider: true };
};
