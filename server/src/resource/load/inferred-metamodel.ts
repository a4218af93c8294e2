import { ecoreClass } from '../../model/builtin/index.js';
import { EClass, EPackage, EStructuralFeature } from '../../model/metamodel.js';

/** How a document was seen to use a name. */
export type Usage = 'attribute' | 'values' | 'references' | 'children';

/** Classes and features that one document's structure shows, so that it is a model even without a metamodel. */
export class InferredMetamodel {
  readonly #packages = new Map<string, EPackage>();
  readonly #features = new Map<EClass, Map<string, EStructuralFeature>>();
  readonly #knownReferences = new Set<EStructuralFeature>();

  /** An element without a type is of a class that is named after it, in no namespace. */
  classFor(nsURI: string, nsPrefix: string, name: string): EClass {
    let ePackage = this.#packages.get(nsURI);
    if (!ePackage) this.#packages.set(nsURI, (ePackage = new EPackage({ name: nsPrefix, nsURI, nsPrefix })));
    const known = ePackage.getEClassifier(name);
    if (known instanceof EClass) return known;
    return new EClass({ name, ePackage, inferred: true, superTypes: () => [], members: () => ({ features: [] }) });
  }

  /** The most that a feature tells about a target that has not been found. */
  proxyClassFor(feature: EStructuralFeature | undefined): EClass {
    return feature?.eType instanceof EClass ? feature.eType : ecoreClass('EObject');
  }

  /** For a feature that is a reference by a dialect's word, and not by the look of its values. */
  addKnownReference(feature: EStructuralFeature): void {
    widen(feature, 'references');
    this.#knownReferences.add(feature);
  }

  isKnownReference(feature: EStructuralFeature | undefined): boolean {
    return feature !== undefined && this.#knownReferences.has(feature);
  }

  featuresOf(eClass: EClass): ReadonlyMap<string, EStructuralFeature> | undefined {
    return this.#features.get(eClass);
  }

  featureFor(eContainingClass: EClass, name: string, usage: Usage): EStructuralFeature {
    let features = this.#features.get(eContainingClass);
    if (!features) this.#features.set(eContainingClass, (features = new Map()));
    let feature = features.get(name);
    if (!feature) {
      feature = new EStructuralFeature({
        name,
        eContainingClass,
        isReference: false,
        inferred: true,
        links: () => ({}),
      });
      features.set(name, feature);
    }
    widen(feature, usage);
    return feature;
  }
}

/** An inferred feature grows to fit each use that the loader meets. */
export function widen(feature: EStructuralFeature, usage: Usage): void {
  if (usage === 'attribute') return;
  Object.assign(feature, {
    many: true,
    upperBound: -1,
    isReference: feature.isReference || usage !== 'values',
    containment: feature.containment || usage === 'children',
  });
}
