// Prefixes without a declaration, and namespaces without a metamodel.
import { quote } from '../../base/wording.js';
import { nearestNames } from '../../base/nearest-name.js';
import { otherVersionsOf } from '../../resource/load/document-problems.js';
import { declaredPrefix } from '../../resource/write/namespaces.js';
import { NONE } from '../../xml/xml-tree.js';
import { MOST_CHOICES, type Fix, type FixFinder } from './fix.js';
import { typeSiteAt } from './type-site.js';
import { packagesKnownTo } from '../../resource/definitions.js';

export const undeclaredPrefixFixes: FixFinder = (context, document, { span }) => {
  const site = typeSiteAt(document, span);
  if (!site?.name || site.name.namespace !== undefined) return [];
  const { prefix, localName } = site.name;
  const holders = packagesKnownTo(document).filter((each) => each.classifierByXmlName(localName));
  const usual = holders.filter(({ nsPrefix }) => nsPrefix === prefix);
  return (usual.length > 0 ? usual : holders).slice(0, MOST_CHOICES).map(({ nsURI }): Fix => ({
    title: `Declare the prefix ${quote(prefix)} as ${quote(nsURI)}`,
    isSafe: usual.length === 1,
    edit: (editor) => void editor.namespaces.declare(prefix, nsURI),
  }));
};

/** Never safe: a document of another version may need a migration as well. */
export const namespaceVersionFixes: FixFinder = (context, document, { span }) => {
  const { tree } = document;
  const declaration = tree.attributeAt(tree.elementAt(span.start), span.start);
  if (declaration === NONE || context.wantsOnlySafe) return [];
  const namespace = tree.value(declaration);
  const versions = otherVersionsOf(document, namespace).sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
  const known = versions.length > 0 ? versions : nearestNames(namespace, document.resourceSet.packages.namespaces());
  return known.slice(0, MOST_CHOICES).map((other): Fix => ({
    title: `Change the namespace to ${quote(other)}`,
    edit(editor) {
      const declares = tree.names.map((name) => declaredPrefix(name) !== undefined);
      for (let attribute = 0; attribute < tree.attributeCount; attribute++) {
        if (declares[tree.attributeNameId[attribute]] && tree.value(attribute) === namespace)
          editor.setValue(attribute, other);
      }
      for (const reference of document.references)
        if (document.documentPartOf(reference) === namespace) editor.setDocumentPart(reference, other);
    },
  }));
};
