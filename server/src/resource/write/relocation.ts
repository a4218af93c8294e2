// Fits the start tag of an element that has moved to its new place.
import { listingFeature } from '../../model/change/object-state.js';
import type { EObject } from '../../model/e-object.js';
import { NONE, ROOT } from '../../xml/xml-tree.js';
import { Special } from '../load/namespace-scope.js';
import { isDeclaration } from './markup.js';
import { declarationName } from './namespaces.js';
import { ObjectMarkup, type Writing } from './object-markup.js';
import type { EditedSubtree } from './edited-subtree.js';

export function relocate(writing: Writing, subtree: EditedSubtree, object: EObject): void {
  const { document, editor, element } = subtree;
  const { tree } = document;
  if (element === ROOT) {
    for (let attribute = 0; attribute < tree.firstAttribute[ROOT + 1]; attribute++) {
      if (isDeclaration(tree.attributeName(attribute))) editor.removeAttribute(attribute);
    }
  }
  carryPrefixes(writing, subtree);

  const feature = listingFeature(object);
  if (feature === document.shapeOf(element).holder) return;
  const { name, type } = new ObjectMarkup(writing).tagOf(object);
  const typeAttribute = document.specialAttribute(element, Special.Type);
  const isNamedByElement = object.eClass.inferred && object.eClass.ePackage.nsURI === '';
  if (feature || !isNamedByElement) editor.renameElement(element, name);
  if (typeAttribute === NONE) {
    if (type) editor.setAttribute(element, ...type);
  } else if (!feature && !isNamedByElement) editor.removeAttribute(typeAttribute);
}

/** Each prefix that the text may use keeps its meaning: by a declaration on the root, or else on the element. */
function carryPrefixes({ namespaces }: Writing, { document, editor, element }: EditedSubtree): void {
  const { tree } = document;
  const text = tree.text.slice(tree.start[element], tree.end[element]);
  for (const [prefix, namespace] of document.shapeOf(element).scope.prefixes) {
    const name = declarationName(prefix);
    const isOwn = element !== ROOT && tree.attribute(element, name) !== NONE;
    if (prefix === 'xml' || (prefix !== '' && !text.includes(`${prefix}:`))) continue;
    if (!namespaces.declare(prefix, namespace) && !isOwn) editor.setAttribute(element, name, namespace);
  }
}
