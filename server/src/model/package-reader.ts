import { builtinPackage, ecoreClass, ecoreDataType } from './builtin/index.js';
import type { EObject } from './e-object.js';
import {
  annotationDetails,
  erasureOf,
  EXTENDED_META_DATA,
  headOf,
  instanceClassName,
  integerOf,
  isEcore,
  isOn,
  literalText,
  nameOf,
  superTypesOf,
  typeOf,
} from './ecore-objects.js';
import {
  EClass,
  EDataType,
  EEnum,
  EPackage,
  EStructuralFeature,
  type ClassMembers,
  type EClassifier,
  type ExtendedMetaData,
  type FeatureLinks,
} from './metamodel.js';

type PackageFinder = (nsURI: string, asker: EObject) => EPackage | undefined;

function metaDataOf(definition: EObject): ExtendedMetaData | undefined {
  return annotationDetails(definition, EXTENDED_META_DATA);
}

/** Undefined for a text that is no integer, so that the default holds. */
function integer(definition: EObject, name: 'lowerBound' | 'upperBound' | 'value'): number | undefined {
  const value = integerOf(definition, name);
  return Number.isNaN(value) ? undefined : value;
}

/** Turns the objects of `.ecore` documents into packages, classes and features, each once and on first use. */
export class PackageReader {
  readonly #packages = new WeakMap<EObject, EPackage>();
  readonly #classifiers = new WeakMap<EObject, EClassifier>();

  constructor(private readonly findPackage: PackageFinder) {}

  packageOf(definition: EObject): EPackage | undefined {
    if (definition.eIsProxy || !isEcore(definition, 'EPackage')) return undefined;
    if (!this.#packages.has(definition)) {
      let root = definition;
      while (root.eContainer && isEcore(root.eContainer, 'EPackage')) root = root.eContainer;
      this.#readPackageTree(root);
    }
    return this.#packages.get(definition);
  }

  /** A classifier in any copy of a built-in package is the built-in one. */
  classifierOf(definition: EObject | undefined): EClassifier | undefined {
    if (!definition) return undefined;
    // One that has a file to itself has no container, and is known through its package.
    const known = this.#classifiers.get(definition);
    const container = definition.eContainer;
    if (known || !container) return known;
    const builtin = builtinPackage(container.text('nsURI') ?? '')?.getEClassifier(nameOf(definition));
    if (builtin) this.#classifiers.set(definition, builtin);
    else this.packageOf(container);
    return this.#classifiers.get(definition);
  }

  featureOf(definition: EObject | undefined): EStructuralFeature | undefined {
    const eClass = this.classifierOf(definition?.eContainer);
    if (!definition || !(eClass instanceof EClass)) return undefined;
    const features = eClass.eStructuralFeatures;
    if (eClass.definition) return features.find((feature) => feature.definition === definition);
    return features.find((feature) => feature.name === definition.text('name'));
  }

  #readPackageTree(root: EObject): void {
    const pending: [EObject, EPackage | undefined][] = [[root, undefined]];
    for (const [definition, eSuperPackage] of pending) {
      const nsURI = definition.text('nsURI') ?? '';
      const nsPrefix = definition.text('nsPrefix') ?? '';
      const ePackage = new EPackage({
        name: nameOf(definition),
        definition,
        metaData: metaDataOf(definition),
        nsURI,
        nsPrefix,
        eSuperPackage,
      });
      this.#packages.set(definition, ePackage);
      for (const child of definition.objects('eClassifiers')) {
        const classifier = this.#readClassifier(child, ePackage);
        if (classifier)
          this.#classifiers.set(child, builtinPackage(nsURI)?.getEClassifier(classifier.name) ?? classifier);
      }
      for (const child of definition.eContents) if (isEcore(child, 'EPackage')) pending.push([child, ePackage]);
    }
  }

  #readClassifier(definition: EObject, ePackage: EPackage): EClassifier | undefined {
    if (definition.eIsProxy) return undefined;
    const name = nameOf(definition);
    const metaData = metaDataOf(definition);
    if (isEcore(definition, 'EClass')) {
      const members = (eClass: EClass): ClassMembers => this.#readMembers(definition, eClass);
      return new EClass({
        name,
        definition,
        metaData,
        ePackage,
        instanceClassName: instanceClassName(definition),
        abstract: isOn(definition, 'abstract'),
        interface: isOn(definition, 'interface'),
        superTypes: () =>
          superTypesOf(definition)
            .map((type) => this.classifierOf(type))
            .filter((type) => type instanceof EClass),
        members,
      });
    }
    const init = { name, definition, metaData, ePackage, instanceClassName: instanceClassName(definition) };
    if (isEcore(definition, 'EEnum')) {
      const literals = definition.objects('eLiterals').map((literal) => ({
        name: nameOf(literal),
        value: integer(literal, 'value') ?? 0,
        literal: literalText(literal) ?? '',
        definition: literal,
      }));
      return new EEnum(init, literals);
    }
    if (!isEcore(definition, 'EDataType')) return undefined;
    const findType = (qualifiedName: string): EClassifier | undefined => {
      const hash = qualifiedName.lastIndexOf('#');
      const owner = hash < 0 ? ePackage : this.findPackage(qualifiedName.slice(0, hash), definition);
      return owner?.classifierByXmlName(qualifiedName.slice(hash + 1));
    };
    return new EDataType({ ...init, serializable: isOn(definition, 'serializable'), findType });
  }

  #readMembers(definition: EObject, eClass: EClass): ClassMembers {
    const lacksSuperType = eClass.eSuperTypes.length < superTypesOf(definition).length;
    const features = definition.objects('eStructuralFeatures');
    const readable = features.filter((feature) => !feature.eIsProxy && isEcore(feature, 'EStructuralFeature'));
    return {
      features: readable.map((feature) => this.#readFeature(feature, eClass)),
      // What a damaged metamodel seems to lack is no problem of its instances.
      incomplete: lacksSuperType || readable.length < features.length || definition.source?.isDamaged,
      typeArguments: this.#readTypeArguments(definition),
    };
  }

  #readTypeArguments(definition: EObject): Map<EObject, EClassifier | EObject> {
    const typeArguments = new Map<EObject, EClassifier | EObject>();
    for (const superType of definition.objects('eGenericSuperTypes')) {
      const parameters = headOf(superType)?.objects('eTypeParameters') ?? [];
      superType.objects('eTypeArguments').forEach((argument, index) => {
        const head = headOf(argument);
        if (head && index < parameters.length) typeArguments.set(parameters[index], this.classifierOf(head) ?? head);
      });
    }
    return typeArguments;
  }

  #readFeature(definition: EObject, eContainingClass: EClass): EStructuralFeature {
    const isReference = isEcore(definition, 'EReference');
    // Nothing is spread into this, as V8 would make a new hidden class for each feature.
    return new EStructuralFeature({
      name: nameOf(definition),
      definition,
      metaData: metaDataOf(definition),
      eContainingClass,
      isReference,
      lowerBound: integer(definition, 'lowerBound'),
      upperBound: integer(definition, 'upperBound'),
      containment: isOn(definition, 'containment'),
      resolveProxies: !isReference || isOn(definition, 'resolveProxies'),
      iD: isOn(definition, 'iD'),
      ordered: isOn(definition, 'ordered'),
      unique: isOn(definition, 'unique'),
      changeable: isOn(definition, 'changeable'),
      transient: isOn(definition, 'transient'),
      volatile: isOn(definition, 'volatile'),
      derived: isOn(definition, 'derived'),
      unsettable: isOn(definition, 'unsettable'),
      defaultValueLiteral: definition.text('defaultValueLiteral'),
      links: () => this.#readLinks(definition, isReference),
    });
  }

  #readLinks(definition: EObject, isReference: boolean): FeatureLinks {
    const declared = typeOf(definition);
    const typeParameter = declared && isEcore(declared, 'ETypeParameter') ? declared : undefined;
    const erasure = erasureOf(declared);
    const unbounded = isReference ? ecoreClass('EObject') : ecoreDataType('EJavaObject');
    return {
      type: typeParameter && !erasure ? unbounded : this.classifierOf(erasure),
      typeParameter,
      opposite: this.featureOf(definition.objects('eOpposite').at(-1)),
      keys: definition.objects('eKeys').flatMap((key) => this.featureOf(key) ?? []),
    };
  }
}
