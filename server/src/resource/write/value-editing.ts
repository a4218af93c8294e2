import { areEqual } from '../../base/order.js';
import type { EObject } from '../../model/e-object.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { NONE } from '../../xml/xml-tree.js';
import { wordsIn } from '../load/written-reference.js';
import { diffLists } from './list-diff.js';
import { fitAttribute, literalOf, literalsOf, ObjectMarkup, prefersAttribute, type Writing } from './object-markup.js';
import type { EditedSubtree } from './edited-subtree.js';

/** Makes the text of a loaded object say what one of its attributes holds now. */
export function editValues(
  writing: Writing,
  subtree: EditedSubtree,
  object: EObject,
  feature: EStructuralFeature,
): void {
  const { editor, document } = subtree;
  const { element } = object;
  const literals = literalsOf(object, feature);
  const old = object.loadedValues(feature).map((value) => literalOf(feature, value));
  const now = object.values(feature).map((value) => literalOf(feature, value));
  if (areEqual(old, now)) return;
  if (feature.metaData.kind === 'simple') return editor.setText(element, literals.join(' '));

  const attribute = document.attributeOf(element, feature);
  const children = subtree.childrenOf(element, feature);
  const wantsAttribute = attribute !== NONE || (children.length === 0 && prefersAttribute(feature));
  if (literals.length > 0 && wantsAttribute && fitAttribute(feature, literals)) {
    for (const child of children) subtree.remove(child);
    const text = literals.join(' ');
    if (attribute === NONE)
      return editor.setAttribute(element, writing.namespaces.featureName(feature, 'attribute'), text);
    if (!feature.many || feature.inferred) return editor.setValue(attribute, text);
    const words = wordsIn(document.tree.text, document.tree.valueSpan(attribute));
    const { items, leaving } = diffLists(words, (_, index) => old[index], literals);
    for (const word of leaving) editor.removeWord(attribute, word);
    items.forEach(
      ({ stays, before }, index) => stays || editor.addWord(attribute, literals[index] ?? '', before?.start),
    );
    return;
  }

  if (attribute !== NONE) editor.removeAttribute(attribute);
  const [literal] = literals;
  if (children.length === 1 && literals.length === 1 && literal !== null && old.at(-1) !== null) {
    return editor.setText(children[0], literal);
  }
  const { items, leaving } = diffLists(children, (_, index) => old.at(index - children.length), literals);
  const markup = new ObjectMarkup(writing);
  const last = editor.placeFor(element, feature);
  for (const child of leaving) subtree.remove(child);
  items.forEach(({ stays, before = last }, index) => {
    if (!stays) subtree.insert(element, markup.value(feature, literals[index]), before);
  });
}
