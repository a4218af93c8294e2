import { memoizeWeakly } from '../base/groups.js';
import type { XmlTree } from '../xml/xml-tree.js';
import { NO_REFERENCE, type Dialect } from './dialect.js';
import { elementsAt } from './markup.js';
import { meaningInUml } from './uml-names.js';

/** An export lists its elements once more in its extension. */
const exportedIds = memoizeWeakly(
  (tree: XmlTree) =>
    new Set(elementsAt(tree, 'Extension', 'elements', 'element').map((each) => tree.attributeValue(each, 'xmi:idref'))),
);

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
};
