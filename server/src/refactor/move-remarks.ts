// What a move changes although every href follows it.
import { ROOT } from '../xml/xml-tree.js';
import { isWithin } from '../io/disk/paths.js';
import { localPathOf } from '../io/uri-spelling.js';
import type { Move } from '../resource/write/document-part.js';
import type { URI } from '../uri/uri.js';
import type { RefactoringContext } from './context.js';
import { metamodelByNamespace } from './doubled-namespaces.js';
import type { Remark } from './mentions.js';

/** Of several metamodels with one namespace the nearest counts, and a move may bring another one nearer. */
export async function changesOfMetamodel(context: RefactoringContext, move: Move, back: Move): Promise<Remark[]> {
  const { workspace, records } = context;
  const catalog = workspace.layout.packages;
  const isMoved = (uri: URI): boolean => !move(uri).equals(uri);
  const remarks: Remark[] = [];
  for (const nsURI of new Set(records.flatMap(({ uri }) => catalog.namespacesOf(uri)))) {
    const declarers = catalog.declarersOf(nsURI);
    if (declarers.length < 2) continue;
    const keys = new Set(declarers.map(String));
    const concernsAll = declarers.some(isMoved);
    for (const { uri, classSources } of records) {
      if (keys.has(uri.toString()) || !classSources.some((key) => keys.has(key))) continue;
      if (!concernsAll && !isMoved(uri)) continue;
      const next = catalog.choiceAfterMove(nsURI, uri, move, back);
      if (next.equals(catalog.contendersFor(nsURI, uri)[0])) continue;
      const [remark] = await context.visit([uri], (document): Remark | undefined => {
        const taken = metamodelByNamespace(document, nsURI);
        if (!taken || context.textOf(taken) === context.textOf(next)) return undefined;
        const [was, is] = [taken, next].map((each) => workspace.displayName(move(each)));
        const message = `Its metamodel was ${was}, but now ${is} comes first. To keep the old one, add an xsi:schemaLocation.`;
        return { uri, offset: document.tree.start[ROOT], message };
      });
      if (remark) remarks.push(remark);
    }
  }
  return remarks;
}

/** Git tracks a file by its path, so one that was tracked in spite of `.gitignore` is ignored at its new place. */
export function departuresFromSight({ workspace, records }: RefactoringContext, move: Move): Remark[] {
  const { layout, root } = workspace;
  const message = 'Its new place is ignored or excluded, so it is no longer checked or kept right.';
  return records.flatMap(({ uri }) => {
    const target = move(uri);
    if (target.equals(uri)) return [];
    const [from = '', to = ''] = [uri, target].map(localPathOf);
    return layout.isScanned(from) && isWithin(root, to) && !layout.isScanned(to) ? { uri, offset: 0, message } : [];
  });
}
