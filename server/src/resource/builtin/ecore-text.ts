import {
  EClass,
  ECORE_NS,
  GEN_MODEL_NS,
  type EEnumLiteral,
  type EPackage,
  type ExtendedMetaData,
} from '../../model/metamodel.js';
import {
  readSignature,
  splitType,
  type ClassifierDeclaration,
  type FeatureDeclaration,
  type PackageDeclaration,
} from '../../model/builtin/declaration.js';
import { EXTENDED_META_DATA } from '../../model/ecore-objects.js';
import { element, xmiDocument } from './markup.js';
import { declaredType, packageOf } from '../../model/builtin/packages.js';

/** A built-in package as an `.ecore` document. */
export function ecoreText(declaration: PackageDeclaration): string {
  const { name, nsURI, nsPrefix } = declaration;
  const writer = new ClassifierWriter(declaration);
  return xmiDocument(
    'ecore:EPackage',
    { 'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance', 'xmlns:ecore': ECORE_NS, name, nsURI, nsPrefix },
    declaration.classifiers().flatMap((classifier) => writer.classifier(classifier)),
  );
}

class ClassifierWriter {
  readonly #ePackage: EPackage;
  readonly #documentation: PackageDeclaration['documentation'];

  constructor(declaration: PackageDeclaration) {
    this.#ePackage = packageOf(declaration);
    this.#documentation = declaration.documentation;
  }

  classifier(declaration: ClassifierDeclaration): string[] {
    const { kind, name, instanceClassName, metaData, typeParameters = [] } = declaration;
    const write = (attributes: object, members: readonly string[]): string[] =>
      element('eClassifiers', { 'xsi:type': `ecore:${kind}`, name, instanceClassName, ...attributes }, [
        ...this.#annotations(name, metaData),
        ...typeParameters.flatMap((name) => element('eTypeParameters', { name })),
        ...members,
      ]);
    if (kind === 'EDataType') return write({ serializable: declaration.serializable }, []);
    if (kind === 'EEnum') return write({}, declaration.literals.flatMap(enumLiteral));
    const { abstract, superType, operations = [], features = [] } = declaration;
    return write({ abstract, eSuperTypes: superType && this.#href(superType) }, [
      ...operations.flatMap((signature) => this.#operation(signature)),
      ...features.flatMap((feature) => this.#feature(name, feature)),
    ]);
  }

  #operation(signature: string): string[] {
    const { name, parameters, type, exception } = readSignature(signature);
    return element(
      'eOperations',
      { name, eType: this.#plainType(type), eExceptions: exception && this.#href(exception) },
      [
        ...this.#genericType(type),
        ...parameters.flatMap(({ name, type }) =>
          element('eParameters', { name, eType: this.#plainType(type) }, this.#genericType(type)),
        ),
      ],
    );
  }

  #feature(className: string, { name, isReference, type, opposite, metaData, ...flags }: FeatureDeclaration): string[] {
    const attributes = {
      'xsi:type': isReference ? 'ecore:EReference' : 'ecore:EAttribute',
      name,
      eType: this.#plainType(type),
      ...flags,
      eOpposite: opposite && `#//${type}/${opposite}`,
    };
    const children = [...this.#annotations(`${className}/${name}`, metaData), ...this.#genericType(type)];
    return element('eStructuralFeatures', attributes, children);
  }

  #plainType(type: string | undefined): string | undefined {
    return type && !splitType(type).argument ? this.#href(type) : undefined;
  }

  #genericType(type = ''): string[] {
    const { raw, argument } = splitType(type);
    if (!argument) return [];
    const eClassifier = argument === '?' ? undefined : this.#href(argument);
    return element('eGenericType', { eClassifier: this.#href(raw) }, element('eTypeArguments', { eClassifier }));
  }

  #href(name: string): string {
    const type = declaredType(this.#ePackage, name);
    if (type.ePackage === this.#ePackage) return `#//${name}`;
    return `ecore:${type instanceof EClass ? 'EClass' : 'EDataType'} ${type.ePackage.nsURI}#//${name}`;
  }

  #annotations(path: string, metaData: ExtendedMetaData = {}): string[] {
    const documentation = this.#documentation?.[path];
    return [
      ...annotation(GEN_MODEL_NS, documentation ? { documentation } : {}),
      ...annotation(EXTENDED_META_DATA, metaData),
    ];
  }
}

function annotation(source: string, details: ExtendedMetaData): string[] {
  const children = Object.entries(details).flatMap(([key, value]) => element('details', { key, value }));
  return children.length === 0 ? [] : element('eAnnotations', { source }, children);
}

function enumLiteral({ name, value, literal }: EEnumLiteral): string[] {
  return element('eLiterals', { name, value: value || undefined, literal: literal === name ? undefined : literal });
}
