import type { EObject, Value } from '../model/e-object.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import { NONE } from '../xml/xml-tree.js';
import type { ModelView } from './fragment/navigator.js';
import type { LoadedDocument } from './loaded-document.js';

/** The model as its text has it. Written references are read against this, whatever was changed since. */
export class LoadedView implements ModelView {
  readonly #document: LoadedDocument;

  constructor(document: LoadedDocument) {
    this.#document = document;
  }

  get roots(): readonly EObject[] {
    return this.#document.roots;
  }

  objectById(id: string): EObject | undefined {
    const { xmiIds, attributeIds } = this.#document.binding;
    let element = xmiIds.find(id);
    if (element === NONE) element = attributeIds.find(id);
    if (element === NONE) element = this.#document.likelyIds.get(id)?.element ?? NONE;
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
}
