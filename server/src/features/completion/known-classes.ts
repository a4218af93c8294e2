// The classes that a document could use.
import { EClass, XML_NS, type EPackage, type EStructuralFeature } from '../../model/metamodel.js';
import { isXmiNamespace, XSI_NS } from '../../model/namespaces.js';
import type { NamespaceScope } from '../../resource/load/namespace-scope.js';
import { isInstantiable } from '../../resource/load/type-finder.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { ResourceSet } from '../../resource/resource-set.js';

/** By the asking document, since the nearest of two copies wins. A set is replaced when a metamodel changes. */
const packagesOfSet = new WeakMap<ResourceSet, Map<string, readonly EPackage[]>>();
const packagesOfScope = new WeakMap<NamespaceScope, Map<EPackage, string>>();

/** The packages that have a prefix at an element, with that prefix. An old namespace may stand for today's package. */
export function declaredPackages(document: LoadedDocument, element: number): ReadonlyMap<EPackage, string> {
  const { scope } = document.shapeOf(element);
  let declared = packagesOfScope.get(scope);
  if (declared) return declared;
  packagesOfScope.set(scope, (declared = new Map()));
  for (const [prefix, namespace] of scope.prefixes) {
    if (namespace === '' || namespace === XSI_NS || namespace === XML_NS || isXmiNamespace(namespace)) continue;
    const ePackage = document.binding.types.optionalPackageFor(namespace);
    if (ePackage && !declared.has(ePackage)) declared.set(ePackage, prefix);
  }
  return declared;
}

/** Every package of the workspace and its bundles, but for old versions. This loads them. */
export function allPackages({ resourceSet, uri }: LoadedDocument): readonly EPackage[] {
  let byDocument = packagesOfSet.get(resourceSet);
  if (!byDocument) packagesOfSet.set(resourceSet, (byDocument = new Map()));
  let packages = byDocument.get(uri.toString());
  if (!packages) {
    const finder = resourceSet.packages;
    const current = finder.namespaces().filter((namespace) => !finder.documentOf(namespace, uri)?.legacy);
    packages = current.flatMap((namespace) => finder.find(namespace, uri)?.ePackage ?? []);
    byDocument.set(uri.toString(), packages);
  }
  return packages;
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
  const far = isEcoreOnly ? [] : allPackages(document).filter(({ nsURI }) => !namespaces.has(nsURI));
  return concreteClassesOf([...near, ...far]).filter((eClass) => !expected || expected.isSuperTypeOf(eClass));
}
