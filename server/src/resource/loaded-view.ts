import { LIKELY_ID_ATTRIBUTE } from '../model/dialects.js';
import type { EObject, Value } from '../model/e-object.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import { NONE } from '../xml/xml-tree.js';
import type { ModelView } from './fragment/navigator.js';
import { IdTable } from './load/id-table.js';
import { Special } from './load/namespace-scope.js';
import { Handling, Role } from './load/shape.js';
import type { LoadedDocument } from './loaded-document.js';

/** The model as its text has it. Written references are read against this, whatever was changed since. */
export class LoadedView implements ModelView {
  readonly #document: LoadedDocument;
  #likelyIds: IdTable | undefined;

  constructor(document: LoadedDocument) {
    this.#document = document;
  }

  get roots(): readonly EObject[] {
    return this.#document.roots;
  }

  objectById(id: string): EObject | undefined {
    const { xmiIds, attributeIds, inferred } = this.#document.binding;
    let element = xmiIds.find(id);
    if (element === NONE) element = attributeIds.find(id);
    if (element === NONE && inferred.hasClasses) element = (this.#likelyIds ??= this.#collectLikelyIds()).find(id);
    return element === NONE ? undefined : this.#document.objectAt(element);
  }

  idOf(object: EObject): string | undefined {
    const attribute = this.#document.idAttributeOf(object.element);
    if (attribute !== NONE) return this.#document.tree.value(attribute);
    const { eIDAttribute } = object.eClass;
    return eIDAttribute && object.loadedValues(eIDAttribute).at(-1)?.toString();
  }

  values(object: EObject, feature: EStructuralFeature): readonly Value[] {
    return object.loadedValues(feature);
  }

  resolved(object: EObject): EObject {
    return (object.eIsProxy ? object.document?.resolveProxy(object) : undefined) ?? object;
  }

  contents(object: EObject): readonly EObject[] {
    return object.loadedContents;
  }

  container(object: EObject): EObject | undefined {
    return object.document?.containerOf(object.element);
  }

  containingFeature(object: EObject): EStructuralFeature | undefined {
    return object.document?.shapeOf(object.element).holder;
  }

  /** A metamodel that we lack may make any attribute the ID, most often a name. */
  #collectLikelyIds(): IdTable {
    const document = this.#document;
    const { tree } = document;
    const table = new IdTable(tree);
    const isLikely = tree.names.map((name) => LIKELY_ID_ATTRIBUTE.test(name));
    for (let element = 0; element < tree.elementCount; element++) {
      const { role, content, scope } = document.shapeOf(element);
      if (role !== Role.Object || !content.isOpen || document.idAttributeOf(element) !== NONE) continue;
      for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
        const nameId = tree.attributeNameId[attribute];
        const slot = scope.special(nameId) === Special.No ? content.attributes[nameId] : undefined;
        if (isLikely[nameId] && slot?.handling === Handling.Guess && !slot.feature.isReference)
          table.add(element, attribute);
      }
    }
    // A value that two objects share is no ID.
    for (const { id } of table.duplicates) table.delete(id);
    return table;
  }
}
