// ExtendedMetaData gives classes and features a second name. EMF's XMI resource ignores it, and XML resources use it.
import { ROOT } from '../../xml/xml-tree.js';
import { memoizeWeakly } from '../../base/groups.js';
import { EStructuralFeature, type EClass } from '../../model/metamodel.js';
import { isXmiNamespace } from '../../model/namespaces.js';
import type { LoadedDocument } from '../loaded-document.js';
import type { NameChoice } from './namespaces.js';

type Named = EClass | EStructuralFeature;

/** For each class or feature with two names that the text has, whether it has the one in Ecore. */
const choicesIn = memoizeWeakly((document: LoadedDocument): Map<Named, boolean> => {
  const { tree } = document;
  const choices = new Map<Named, boolean>();
  const note = (named: Named | undefined, written: () => string | undefined): void => {
    if (!named || named.xmlName === named.name || choices.has(named)) return;
    const name = written()?.split(':').at(-1);
    if (name === named.name || name === named.xmlName) choices.set(named, name === named.name);
  };
  for (let element = ROOT; element < tree.elementCount; element++) {
    const { feature, eClass } = document.shapeOf(element);
    note(feature ?? eClass, () => tree.name(element));
    note(eClass, () => tree.attributeValue(element, 'xsi:type'));
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++)
      note(document.featureOfAttribute(element, attribute), () => tree.attributeName(attribute));
  }
  return choices;
});

function isXmi({ tree }: LoadedDocument): boolean {
  const declarations = tree.names.filter((name) => name.startsWith('xmlns:'));
  return declarations.some((name) => isXmiNamespace(tree.attributeValue(ROOT, name) ?? ''));
}

/** As the document has that name, else as it has others, else as its kind of resource would. A new one has only a root. */
export function nameChoiceOf(document: LoadedDocument | undefined, root = document?.roots.at(0)?.eClass): NameChoice {
  return (named) => {
    if (named.metaData.name === undefined && named.metaData.namespace === undefined) return false;
    const choices = document && choicesIn(document);
    const own = choices?.get(named);
    const isFeature = named instanceof EStructuralFeature;
    // A transient feature is a view of a feature map, which only XML resources write.
    if (own !== undefined || (isFeature && named.transient)) return own ?? false;
    const [other] = choices?.values() ?? [];
    const isFromSchema = [isFeature ? named.eContainingClass : named, root].some((each) => each?.ePackage.documentRoot);
    return other ?? (!isFromSchema && (!document || isXmi(document)));
  };
}
