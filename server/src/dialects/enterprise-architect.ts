import { memoizeWeakly } from '../base/groups.js';
import type { XmlTree } from '../xml/xml-tree.js';
import { NO_REFERENCE, type Dialect } from './dialect.js';
import { elementsAt } from './markup.js';
import { meaningInUml } from './uml-names.js';
import { orphanInUml } from './uml-orphans.js';

/** An export lists its elements and their members once more in its extension, and each connector that touches one. */
const exportedIds = memoizeWeakly((tree: XmlTree) => {
  const idOf = (element: number): string => tree.attributeValue(element, 'xmi:idref') ?? '';
  const elements = ['Extension', 'elements', 'element'];
  const paths = [elements, [...elements, 'attributes', 'attribute'], [...elements, 'operations', 'operation']];
  const ids = new Set(paths.flatMap((path) => elementsAt(tree, ...path).map(idOf)));
  for (const connector of elementsAt(tree, 'Extension', 'connectors', 'connector')) {
    const ends = tree.children(connector).filter((child) => /^(source|target)$/.test(tree.name(child)));
    if (!ends.every((end) => ids.has(idOf(end)))) continue;
    const id = idOf(connector);
    // The IDs of its ends are its own, with three letters in place of the first two digits.
    for (const each of [id, id.replace(/_../, '_src'), id.replace(/_../, '_dst')]) ids.add(each);
  }
  return ids;
});

/** The XMI 2 that Enterprise Architect exports of a package. */
export const enterpriseArchitect: Dialect = {
  name: 'Enterprise Architect',
  exporter: /^Enterprise Architect/,
  metamodel: 'none',
  meaningOf: meaningInUml,

  excuse({ tree, documentPart, fragment }) {
    if (documentPart !== '') return undefined;
    // A type that was only typed in, such as `EAJava_List_T_`, is a name and need not be declared.
    if (/^EA(?!ID_|PK_)/.test(fragment)) return NO_REFERENCE;
    const exported = exportedIds(tree);
    const isOutside = exported.size > 0 && !exported.has(fragment);
    return isOutside ? 'It may lie in a package that was not exported with this one.' : undefined;
  },

  orphanOf: orphanInUml,
};
