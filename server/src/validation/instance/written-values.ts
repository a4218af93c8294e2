import type { EStructuralFeature } from '../../model/metamodel.js';
import { Role } from '../../resource/load/shape.js';
import type { WrittenReference } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { NONE } from '../../xml/xml-tree.js';

/** What an object's element writes for a reference feature: the elements of its own children, and references. */
export function writtenValues(
  document: LoadedDocument,
  element: number,
  feature: EStructuralFeature,
): (number | WrittenReference)[] {
  const { tree } = document;
  const attribute = document.attributeOf(element, feature);
  const values: (number | WrittenReference)[] =
    attribute === NONE ? [] : document.referencesIn(tree.valueSpan(attribute));
  for (let child = element + 1; child < tree.subtreeEnd[element]; child = tree.subtreeEnd[child]) {
    const { role, holder } = document.shapeOf(child);
    if (holder !== feature) continue;
    if (role === Role.Object) values.push(child);
    else
      for (const word of document.referencesIn({ start: tree.start[child], end: tree.end[child] })) values.push(word);
  }
  return values;
}
