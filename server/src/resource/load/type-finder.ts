import { memoize } from '../../base/groups.js';
import { quote } from '../../base/wording.js';
import { EClass, XML_NS, type EPackage } from '../../model/metamodel.js';
import { suggest } from '../../base/nearest-name.js';
import { isXmiNamespace, XSD_NS, XSI_NS } from '../../model/namespaces.js';
import { NODES_PER_NAME } from '../../xml/node-budget.js';
import type { Problem } from '../diagnostic.js';
import type { InferredMetamodel } from './inferred-metamodel.js';
import type { NamespaceScope, QualifiedName } from './namespace-scope.js';

export interface FoundPackage {
  readonly ePackage: EPackage;
  /** The namespace is an old one, which Eclipse migrates while it loads. */
  readonly legacy: boolean;
}

export interface FoundType {
  readonly eClass: EClass;
  readonly problem?: Problem;
}

export function isInstantiable(eClass: EClass): boolean {
  return !eClass.abstract && !eClass.interface;
}

/** Finds the classes that one document names, and remembers which namespaces it used. */
export class TypeFinder {
  /** Each namespace that names a class, and its package if we have it. */
  readonly packages = new Map<string, FoundPackage | undefined>();

  /** The packages that have a prefix in a scope, with that prefix. An old namespace may stand for today's package. */
  readonly packagesIn = memoize(({ prefixes }: NamespaceScope): ReadonlyMap<EPackage, string> => {
    const declared = new Map<EPackage, string>();
    for (const [prefix, namespace] of prefixes) {
      if (namespace === '' || namespace === XSI_NS || namespace === XML_NS || isXmiNamespace(namespace)) continue;
      const ePackage = this.optionalPackageFor(namespace);
      if (ePackage && !declared.has(ePackage)) declared.set(ePackage, prefix);
    }
    return declared;
  });

  constructor(
    private readonly find: (namespace: string) => FoundPackage | undefined,
    private readonly inferred: InferredMetamodel,
  ) {}

  packageFor(namespace: string): EPackage | undefined {
    if (!this.packages.has(namespace)) this.packages.set(namespace, this.find(namespace));
    return this.packages.get(namespace)?.ePackage;
  }

  /** Whether the class comes from an old namespace of this document. */
  isLegacy({ ePackage }: EClass): boolean {
    return [...this.packages].some(
      ([namespace, found]) => found?.legacy && (found.ePackage === ePackage || namespace === ePackage.nsURI),
    );
  }

  /** Like `packageFor`, where having no package is no problem. */
  optionalPackageFor(namespace: string): EPackage | undefined {
    return (this.packages.get(namespace) ?? this.find(namespace))?.ePackage;
  }

  /** Like `classFor`, for a type as it is written. */
  classNamed(scope: NamespaceScope, typeName: string, fallback?: EPackage): FoundType {
    let type = scope.types.get(typeName);
    if (type) return type;
    const name = scope.qualify(typeName);
    if (name.namespace !== '') scope.budget.spend(NODES_PER_NAME);
    type = this.classFor(name, fallback);
    if (name.namespace !== '') scope.types.set(typeName, type);
    return type;
  }

  /** A name that leads to no class gives an inferred one, so that what lies inside is still read. */
  classFor({ prefix, localName, namespace }: QualifiedName, fallback?: EPackage): FoundType {
    const inferred = (problem?: Problem): FoundType => ({
      eClass: this.inferred.classFor(namespace ?? '', prefix, localName),
      problem,
    });
    if (namespace === undefined) {
      const message = `The prefix ${quote(prefix)} is not declared. Add xmlns:${prefix}="…" to the root element.`;
      return inferred({ code: 'unknown-class', message });
    }
    if (namespace === XSD_NS) return inferred();
    const ePackage = (namespace === '' && fallback) || this.packageFor(namespace);
    if (!ePackage) return inferred();
    const classifier = ePackage.classifierByXmlName(localName);
    if (classifier instanceof EClass) return { eClass: classifier };
    if (ePackage.definition?.source?.isDamaged) return inferred();
    const names = ePackage.eClassifiers
      .filter((candidate) => candidate instanceof EClass)
      .map(({ xmlName }) => xmlName);
    const advice = suggest(localName, names, 'Correct the name, or add the class to the metamodel.');
    const message = `Package ${quote(ePackage.nsURI)} has no class ${quote(localName)}. ${advice}`;
    return inferred({ code: 'unknown-class', message });
  }
}
