import { BUILTIN_NAMESPACES } from '../model/builtin/index.js';
import type { EObject } from '../model/e-object.js';
import {
  classifiersOf,
  isEcore,
  isEcoreType,
  isGenModel,
  nameOf,
  packagePath,
  packagesOf,
  qualifiedKeyOf,
  typesNamedIn,
} from '../model/ecore-objects.js';
import type { PackageReader } from '../model/package-reader.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { memoize } from '../base/groups.js';
import type { GeneratorDiagnostic } from './adapter.js';
import { identifier, NameScope } from './names.js';
import { placeOf } from './report.js';

/** The packages of an `.ecore` or a `.genmodel`, and all that their types lead to. */
export class Metamodel {
  readonly ownPackages: ReadonlySet<EObject>;
  /** Its own, then those that they need. */
  readonly packages = new Set<EObject>();
  /** The types that cannot be found. */
  readonly problems: GeneratorDiagnostic[] = [];
  /** The GenPackage that speaks for each namespace. */
  readonly genPackages: ReadonlyMap<string | undefined, EObject>;
  readonly #builtinTypes = new Map<string, EObject>();
  readonly #fileNames = NameScope.forFiles();

  constructor(readonly document: LoadedDocument) {
    this.ownPackages = new Set(packagesOf(document.roots));
    this.genPackages = genPackagesOf(document.roots.filter(isGenModel));
    for (const ePackage of this.ownPackages) this.#add(ePackage);
    for (const ePackage of this.packages) {
      for (const classifier of ePackage.objects('eClassifiers')) {
        if (classifier.eIsProxy) this.#follow(ePackage, classifier);
        else for (const { user, type } of typesNamedIn(classifier)) this.#follow(user, type);
      }
    }
    for (const genPackage of document.roots.flatMap((root) => root.objects('genPackages')))
      for (const missing of genPackage.objects('ecorePackage').filter(({ eIsProxy }) => eIsProxy))
        this.#follow(genPackage, missing);
  }

  /** Gives the classes and features that the library loads instances with. */
  get reader(): PackageReader {
    return this.document.resourceSet.packages.reader;
  }

  /** A name for a file about the package, without an extension. */
  readonly fileNameOf = memoize((ePackage: EObject): string => {
    const names = packagePath(ePackage).map((part) => identifier(nameOf(part)));
    return this.#fileNames.claim(names.join('-'));
  });

  /** A built-in package may be reached by its namespace and as a file. This is the type in the copy that we use. */
  canonical(classifier: EObject): EObject {
    return this.#builtinTypes.get(qualifiedKeyOf(classifier)) ?? classifier;
  }

  /** Undefined for a type parameter. */
  packageOf(type: EObject): EObject | undefined {
    return isEcore(type, 'EClassifier') ? this.canonical(type).eContainer : undefined;
  }

  isDependency(object: EObject): boolean {
    let at: EObject | undefined = object;
    while (at && !isEcore(at, 'EPackage')) at = at.eContainer;
    return at !== undefined && !this.ownPackages.has(at);
  }

  #add(ePackage: EObject): void {
    if (this.packages.has(ePackage)) return;
    this.packages.add(ePackage);
    this.fileNameOf(ePackage);
    if (!isBuiltinPackage(ePackage)) return;
    for (const classifier of classifiersOf(ePackage))
      this.#builtinTypes.set(qualifiedKeyOf(classifier), this.canonical(classifier));
  }

  #follow(user: EObject, type: EObject): void {
    if (isEcore(type, 'ETypeParameter') && !type.eIsProxy) return;
    const home = type.eIsProxy ? undefined : this.packageOf(type);
    if (home && isEcore(home, 'EPackage')) {
      // Every target knows these without their package.
      const isBasic = isEcoreType(type, 'EObject') || !(isEcore(type, 'EClass') || isEcore(type, 'EEnum'));
      if (!isBasic || !isBuiltinPackage(home)) this.#add(home);
      return;
    }
    const message = type.eIsProxy
      ? `Cannot find ${type.eProxyURI ?? 'a type'}, which the output needs. ` +
        "Put its project in the workspace, or add it to 'bundles' or 'uriMap' in emf.config.json."
      : `The type '${nameOf(type)}' is not a classifier of a package, so the output has no place for it.`;
    if (this.problems.at(-1)?.message !== message)
      this.problems.push({ severity: 'error', code: 'unresolved-type', message, ...placeOf(user) });
  }
}

export function isBuiltinPackage(ePackage: EObject): boolean {
  return BUILTIN_NAMESPACES.includes(ePackage.text('nsURI') ?? '');
}

/** Those of the generator models themselves come first, then those of the ones that they use. */
function genPackagesOf(roots: readonly EObject[]): Map<string | undefined, EObject> {
  const found = new Map<string | undefined, EObject>();
  const genModels = new Set(roots);
  for (const genModel of genModels) {
    const used = genModel.objects('usedGenPackages');
    const genPackages = new Set([...genModel.objects('genPackages'), ...used]);
    for (const genPackage of genPackages) {
      for (const nested of genPackage.objects('nestedGenPackages')) genPackages.add(nested);
      const nsURI = genPackage.objects('ecorePackage').at(0)?.text('nsURI');
      if (nsURI !== undefined && !found.has(nsURI)) found.set(nsURI, genPackage);
    }
    for (const genPackage of used) for (const root of genPackage.eResource?.contents ?? []) genModels.add(root);
  }
  return found;
}
