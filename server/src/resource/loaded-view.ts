import type { EObject, Value } from '../model/e-object.js';
import { isUnsetValue, printLiteral } from '../model/literals/index.js';
import { EDataType, type EStructuralFeature } from '../model/metamodel.js';
import { NONE } from '../xml/xml-tree.js';
import { ComputedIdIndex } from './fragment/computed-ids.js';
import { likelyIdsOf, type LikelyId } from './fragment/likely-ids.js';
import type { ModelView } from './fragment/navigator.js';
import type { LoadedDocument } from './loaded-document.js';

/** The model as its text has it. Written references are read against this, whatever was changed since. */
export class LoadedView implements ModelView {
  #likelyIds: ReadonlyMap<string, LikelyId> | undefined;
  #computedIds: ComputedIdIndex | undefined;

  constructor(private readonly document: LoadedDocument) {}

  get roots(): readonly EObject[] {
    return this.document.roots;
  }

  get likelyIds(): ReadonlyMap<string, LikelyId> {
    return (this.#likelyIds ??= likelyIdsOf(this.document));
  }

  forgetLikelyIds(): void {
    this.#likelyIds = undefined;
  }

  objectById(id: string): EObject | undefined {
    const { xmiIds, attributeIds, dialect } = this.document.binding;
    let element = xmiIds.find(id);
    if (element === NONE) element = attributeIds.find(id);
    if (element === NONE && dialect?.computedIds?.nameIn(id) !== undefined)
      return (this.#computedIds ??= new ComputedIdIndex(dialect.computedIds, this)).find(id);
    if (element === NONE) element = this.likelyIds.get(id)?.element ?? NONE;
    return element === NONE ? undefined : this.document.objectAt(element);
  }

  idOf(object: EObject): string | undefined {
    const document = this.document;
    const attribute = document.idAttributeOf(object.element);
    const feature =
      attribute === NONE ? object.eClass.eIDAttribute : document.featureOfAttribute(object.element, attribute);
    if (!feature || feature.inferred) return attribute === NONE ? undefined : document.tree.value(attribute);
    // EMF knows an object by the value of its ID, so `007` is `7` where that is a number.
    const value = object.loadedValues(feature).at(-1);
    if (value === undefined || typeof value === 'object' || isUnsetValue(feature, value)) return undefined;
    return printLiteral(feature.eType instanceof EDataType ? feature.eType : undefined, value);
  }

  idInStep(segment: string): string | undefined {
    return this.document.dialect?.idInStep?.(segment);
  }

  values(object: EObject, feature: EStructuralFeature): readonly Value[] {
    return object.loadedValues(feature);
  }

  resolved(object: EObject): EObject {
    if (!object.eIsProxy) return object;
    const target = object.reference ? object.source?.resolveProxy(object) : object;
    return (target?.source ? target.source.resolveProxy(target) : target) ?? object;
  }

  contents(object: EObject): readonly EObject[] {
    return object.loadedContents;
  }

  container(object: EObject): EObject | undefined {
    return object.source?.containerOf(object.element);
  }

  containingFeature(object: EObject): EStructuralFeature | undefined {
    return object.source?.containingFeatureOf(object.element);
  }
}
