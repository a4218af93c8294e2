// The classes that a document could use.
import { EClass, type EPackage, type EStructuralFeature } from '../../model/metamodel.js';
import { packagesKnownTo } from '../../resource/definitions.js';
import { isInstantiable } from '../../resource/load/type-finder.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';

/** The packages that have a prefix at an element, with that prefix. */
export function declaredPackages(document: LoadedDocument, element: number): ReadonlyMap<EPackage, string> {
  return document.binding.types.packagesIn(document.shapeOf(element).scope);
}

export function concreteClassesOf(packages: Iterable<EPackage>): EClass[] {
  return [...new Set(packages)]
    .flatMap(({ eClassifiers }) => eClassifiers)
    .filter((each): each is EClass => each instanceof EClass && isInstantiable(each) && each.xmlName !== '');
}

/** The type of a feature in the object of an element, if it is a class that a metamodel declares. */
export function declaredClass(
  document: LoadedDocument,
  owner: number,
  feature: EStructuralFeature,
): EClass | undefined {
  const type = document.shapeOf(owner).eClass?.getFeatureType(feature) ?? feature.eType;
  return type instanceof EClass ? type : undefined;
}

/** The concrete classes that a feature of the owner takes, those that need no new namespace first. */
export function classesFor(document: LoadedDocument, owner: number, feature: EStructuralFeature | undefined): EClass[] {
  const expected = feature && declaredClass(document, owner, feature);
  if (feature && !expected) {
    const seen = document.binding.shapes.flatMap(
      (shape) => (shape.feature?.name === feature.name && shape.eClass) || [],
    );
    return [...new Set(seen)].filter(({ ePackage }) => ePackage.nsURI !== '');
  }
  const near = [...declaredPackages(document, owner).keys(), ...(expected ? [expected.ePackage] : [])];
  // Each keystroke in a metamodel unloads all the others, and few of those extend Ecore itself.
  const isEcoreOnly = document.isMetamodel && expected && !expected.definition && expected.name !== 'EObject';
  const namespaces = new Set(near.map(({ nsURI }) => nsURI));
  const far = isEcoreOnly ? [] : packagesKnownTo(document).filter(({ nsURI }) => !namespaces.has(nsURI));
  return concreteClassesOf([...near, ...far]).filter((eClass) => !expected || expected.isSuperTypeOf(eClass));
}
