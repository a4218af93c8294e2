import { memoize } from '../../base/groups.js';
import {
  EClass,
  EDataType,
  EEnum,
  EPackage,
  EStructuralFeature,
  ECORE_NS,
  XML_TYPE_NS,
  type ClassMembers,
  type EClassifier,
  type FeatureLinks,
} from '../metamodel.js';
import {
  splitType,
  type ClassDeclaration,
  type ClassifierDeclaration,
  type FeatureDeclaration,
  type PackageDeclaration,
} from './declaration.js';
import { ECORE } from './ecore.js';
import { GEN_MODEL } from './gen-model.js';
import { XML_NAMESPACE } from './xml-namespace.js';
import { XML_TYPE } from './xml-type.js';

export const DECLARATIONS: readonly PackageDeclaration[] = [ECORE, XML_TYPE, XML_NAMESPACE, GEN_MODEL];

const byNamespace = new Map(DECLARATIONS.map((declaration) => [declaration.nsURI, declaration]));

export function declarationOf(nsURI: string): PackageDeclaration | undefined {
  return byNamespace.get(nsURI);
}

/** The package that EMF always has under this namespace. It is built on first use and shared by all resource sets. */
export function builtinPackage(nsURI: string): EPackage | undefined {
  const declaration = declarationOf(nsURI);
  return declaration && packageOf(declaration);
}

export const packageOf = memoize((declaration: PackageDeclaration): EPackage => {
  const ePackage = new EPackage(declaration);
  for (const classifier of declaration.classifiers()) addClassifier(ePackage, classifier);
  return ePackage;
});

/** The type that a declaration in `ePackage` means by `name`. */
export function declaredType(ePackage: EPackage, name: string): EClassifier {
  const type =
    ePackage.getEClassifier(name) ??
    builtinPackage(ECORE_NS)?.getEClassifier(name) ??
    builtinPackage(XML_TYPE_NS)?.getEClassifier(name);
  if (!type) throw new RangeError(`The built-in package ${ePackage.nsURI} knows no type '${name}'.`);
  return type;
}

function addClassifier(ePackage: EPackage, declaration: ClassifierDeclaration): EClassifier {
  switch (declaration.kind) {
    case 'EClass':
      return new EClass({
        ...declaration,
        ePackage,
        superTypes: () => (declaration.superType ? [declaredType(ePackage, declaration.superType) as EClass] : []),
        members: (eClass) => membersOf(eClass, declaration),
      });
    case 'EEnum':
      return new EEnum({ ...declaration, ePackage }, declaration.literals);
    case 'EDataType':
      return new EDataType({ ...declaration, ePackage, findType: (name) => typeByXmlName(ePackage, name) });
  }
}

function membersOf(eContainingClass: EClass, { features = [] }: ClassDeclaration): ClassMembers {
  const { ePackage } = eContainingClass;
  return {
    features: features.map(
      (feature) => new EStructuralFeature({ ...feature, eContainingClass, links: () => linksOf(ePackage, feature) }),
    ),
  };
}

function linksOf(ePackage: EPackage, feature: FeatureDeclaration): FeatureLinks {
  const type = declaredType(ePackage, splitType(feature.type).raw);
  return { type, opposite: feature.opposite ? (type as EClass).getEStructuralFeature(feature.opposite) : undefined };
}

function typeByXmlName(ePackage: EPackage, qualifiedName: string): EClassifier | undefined {
  const hash = qualifiedName.lastIndexOf('#');
  if (hash < 0) return ePackage.classifierByXmlName(qualifiedName);
  return builtinPackage(qualifiedName.slice(0, hash))?.classifierByXmlName(qualifiedName.slice(hash + 1));
}
