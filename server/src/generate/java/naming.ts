import type { EObject } from '../../model/e-object.js';
import {
  annotationDetails,
  classifiersOf,
  instanceTypeName,
  isEcore,
  nameOf,
  packagePath,
  superTypesOf,
} from '../../model/ecore-objects.js';
import { ECORE_NS, GEN_MODEL_NS, XML_NS, XML_TYPE_NS } from '../../model/metamodel.js';
import { memoize } from '../../base/groups.js';
import type { Metamodel } from '../metamodel.js';
import { capitalized, identifier, NameScope, wordSet } from '../names.js';

const KEYWORDS = wordSet(`
  _ abstract assert boolean break byte case catch char class const continue default do double else enum extends false
  final finally float for goto if implements import instanceof int interface long native new null package private
  protected public return short static strictfp super switch synchronized this throw throws transient true try void
  volatile while`);

/** No type may have the first five names, and one with the others would hide the packages of qualified names. */
const NO_TYPE_NAMES = wordSet('permits record sealed var yield java javax org');

/** EMF's runtime has the classes of these namespaces. */
const RUNTIME_PACKAGES = new Map<string | undefined, string>([
  [ECORE_NS, 'org.eclipse.emf.ecore'],
  [XML_TYPE_NS, 'org.eclipse.emf.ecore.xml.type'],
  [XML_NS, 'org.eclipse.emf.ecore.xml.namespace'],
]);

export function isKeyword(name: string): boolean {
  return KEYWORDS.has(name);
}

export function isNoTypeName(name: string): boolean {
  return isKeyword(name) || NO_TYPE_NAMES.has(name);
}

export function isInRuntime(ePackage: EObject | undefined): boolean {
  return RUNTIME_PACKAGES.has(ePackage?.text('nsURI'));
}

/** The existing Java type that a classifier stands for, as the model spells it. */
export function instanceTypeOf(classifier: EObject): string | undefined {
  if (isEcore(classifier, 'EEnum')) return undefined;
  return instanceTypeName(classifier)?.trim() || undefined;
}

/** The Java names of a metamodel's packages, types and accessors. */
export class JavaNaming {
  readonly #packageNames = NameScope.forFiles();

  constructor(readonly metamodel: Metamodel) {
    for (const ePackage of metamodel.packages) this.packageName(ePackage);
  }

  readonly packageName = memoize((ePackage: EObject): string => {
    const nsURI = ePackage.text('nsURI');
    const inRuntime = RUNTIME_PACKAGES.get(nsURI);
    if (inRuntime) return inRuntime;
    const path = packagePath(ePackage);
    const base =
      this.metamodel.genPackages.get(path[0].text('nsURI'))?.text('basePackage') ??
      annotationDetails(path[0], GEN_MODEL_NS)?.basePackage;
    const suffix = this.metamodel.genPackages.get(nsURI)?.text('interfacePackageSuffix');
    const segments = [...segmentsOf(base), ...path.map(nameOf), ...segmentsOf(suffix)];
    return this.#packageNames.claim(
      segments.map((it) => NameScope.forFiles(isKeyword).claim(identifier(it))).join('.'),
    );
  });

  /** The simple name of each interface and enum that is generated for a package. */
  readonly typeNamesIn = memoize((ePackage: EObject): ReadonlyMap<EObject, string> => {
    const subpackages = new Set(ePackage.objects('eSubpackages').map(nameOf));
    const scope = NameScope.forFiles((name) => isNoTypeName(name) || subpackages.has(name));
    const generated = classifiersOf(ePackage).filter(
      (it) => isEcore(it, 'EEnum') || (isEcore(it, 'EClass') && !instanceTypeOf(it)),
    );
    return new Map(generated.map((it) => [it, scope.claim(identifier(nameOf(it)))]));
  });

  /** Undefined for a classifier that has no generated type. */
  qualifiedName(classifier: EObject): string | undefined {
    const home = this.metamodel.packageOf(classifier);
    const name = home && this.typeNamesIn(home).get(this.metamodel.canonical(classifier));
    return home && name && `${this.packageName(home)}.${name}`;
  }

  /** What follows `get` and `set` for each of a class's own features. `name` and `Name` must not meet. */
  accessorStems(eClass: EObject): Map<EObject, string> {
    const classes = new Set([eClass]);
    for (const known of classes) for (const superType of superTypesOf(known)) classes.add(superType);
    classes.delete(eClass);
    const inherited = new Set([...classes].flatMap((it) => it.objects('eStructuralFeatures').map(stemOf)));
    const scope = new NameScope((stem) => stem === 'Class' || inherited.has(stem));
    return new Map(eClass.objects('eStructuralFeatures').map((feature) => [feature, scope.claim(stemOf(feature))]));
  }
}

function stemOf(feature: EObject): string {
  return capitalized(identifier(nameOf(feature)));
}

function segmentsOf(qualifiedName: string | undefined): string[] {
  return qualifiedName?.trim().split('.').filter(Boolean) ?? [];
}
