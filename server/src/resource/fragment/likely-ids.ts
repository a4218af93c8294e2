// A metamodel that we lack may make any attribute the ID. Only names and values hint at which.
import { GENERATED_ID, idRankOf, UNLIKELY_ID } from '../../model/identifiers.js';
import type { EClass, EStructuralFeature } from '../../model/metamodel.js';
import { NONE } from '../../xml/xml-tree.js';
import { Handling, Role } from '../load/shape.js';
import type { LoadedDocument } from '../loaded-document.js';

/** The values that one attribute has in the objects of one class. */
interface Column {
  readonly rank: number;
  readonly elements: Map<string, number>;
  count: number;
}

export interface LikelyId {
  /** NONE when several objects have an equal claim. */
  readonly element: number;
  /** Of the attribute's name: the lower, the likelier. */
  readonly rank: number;
}

/** The values that may identify those objects of a document that have no known class, and no ID that we are sure of. */
export function likelyIdsOf(document: LoadedDocument): Map<string, LikelyId> {
  const ids = new Map<string, LikelyId>();
  if (!document.binding.shapes.some(({ content }) => content.isOpen)) return ids;
  const repeats = ({ elements, count }: Column): number => Number(elements.size < count);
  const byClaim = (a: Column, b: Column): number => a.rank - b.rank || repeats(a) - repeats(b);
  const claimants = new Map<string, Column>();
  for (const column of columnsOf(document).sort(byClaim)) {
    for (const [id, element] of column.elements) {
      if (column.rank === UNLIKELY_ID && GENERATED_ID.test(id)) continue;
      const rival = claimants.get(id);
      if (!rival) claimants.set(id, column);
      else if (byClaim(rival, column) < 0 || ids.get(id)?.element === element) continue;
      ids.set(id, { element: rival ? NONE : element, rank: column.rank });
    }
  }
  return ids;
}

function columnsOf(document: LoadedDocument): Column[] {
  const { tree } = document;
  const columns = new Map<EStructuralFeature, Column>();
  const objectCounts = new Map<EClass | undefined, number>();
  for (let element = 0; element < tree.elementCount; element++) {
    const { role, content, eClass } = document.shapeOf(element);
    if (role !== Role.Object || !content.isOpen) continue;
    objectCounts.set(eClass, (objectCounts.get(eClass) ?? 0) + 1);
    const id = document.idAttributeOf(element);
    if (id !== NONE && (document.objects.xmiIdOf(element) !== undefined || GENERATED_ID.test(tree.value(id)))) continue;
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
      const slot = content.attributes[tree.attributeNameId[attribute]];
      if (slot?.handling !== Handling.Guess || slot.feature.isReference) continue;
      const value = tree.value(attribute);
      // Beside an `id` that a person wrote, only a generated one in an attribute such as `vpid` may be the real ID.
      if (id !== NONE && !(/^[a-z]+id$/.test(slot.feature.name) && GENERATED_ID.test(value))) continue;
      let column = columns.get(slot.feature);
      if (!column)
        columns.set(slot.feature, (column = { rank: idRankOf(slot.feature.name), elements: new Map(), count: 0 }));
      column.elements.set(value, column.elements.has(value) ? NONE : element);
      column.count++;
    }
  }
  // Where the name gives no hint, each object of the class must have a value of its own.
  return [...columns].flatMap(([{ eContainingClass }, column]) =>
    column.rank < UNLIKELY_ID || column.elements.size === objectCounts.get(eContainingClass) ? column : [],
  );
}
