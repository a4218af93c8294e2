import type { EObject } from '../../model/e-object.js';
import {
  classifiersOf,
  genericSuperTypesOf,
  genericTypeOf,
  isEcore,
  isEcoreType,
  isMany,
  isOn,
  literalText,
  nameOf,
  typeOf,
} from '../../model/ecore-objects.js';
import { defaultValue } from '../../model/literals/index.js';
import { EEnum } from '../../model/metamodel.js';
import type { GeneratorAdapter } from '../adapter.js';
import type { Metamodel } from '../metamodel.js';
import { identifier, NameScope } from '../names.js';
import { braced, docComment, documentationLines, fileText, GENERATED_NOTICE, stringLiteral } from '../source-text.js';
import { ModuleTypes, typeNames, type TypeNames } from './module-types.js';

interface Module {
  readonly metamodel: Metamodel;
  readonly types: ModuleTypes;
  readonly names: TypeNames;
}

const JAVA_PRIMITIVE = /^(?:boolean|byte|char|double|float|int|long|short)$/;

/** One module for each package, which describes what `viewOf` gives. It imports nothing but its like. */
export function typescriptAdapter(metamodel: Metamodel): GeneratorAdapter {
  const names = typeNames(metamodel);
  return {
    canGenerate: (object) => isEcore(object, 'EPackage'),
    generate(ePackage, { emit }) {
      const types = new ModuleTypes(metamodel, ePackage, names);
      emit(`${metamodel.fileNameOf(ePackage)}.ts`, moduleText(ePackage, { metamodel, types, names }));
    },
  };
}

function comment(element: EObject, ...notes: string[]): string[] {
  return docComment([...documentationLines(element), ...notes], (line) => line.replaceAll('*/', '*\\/'));
}

function moduleText(ePackage: EObject, module: Module): string {
  const classifiers = classifiersOf(ePackage);
  const declarations = classifiers.map((classifier) => {
    if (isEcore(classifier, 'EClass')) return classLines(classifier, module);
    return isEcore(classifier, 'EEnum') ? enumLines(classifier, module) : [];
  });
  const classNames = classifiers.filter((it) => isEcore(it, 'EClass')).map(module.names);
  return fileText([
    [`// ${GENERATED_NOTICE}`, '/* eslint-disable */'],
    comment(ePackage),
    module.types.imports,
    ...declarations,
    ...(classNames.length > 0 ? supportLines(classNames) : [['export {};']]),
  ]);
}

function supportLines(classNames: readonly string[]): string[][] {
  return [
    [
      '/** Names a class for `viewOf` and `isView`. */',
      ...braced('export interface $Class<T>', [
        'readonly nsURI: string;',
        'readonly name: string;',
        'readonly view?: T;',
      ]),
    ],
    [
      '// Keeps classes with the same features apart when a guard narrows them. It does not exist at run time.',
      ...braced(
        'declare const $is:',
        classNames.map((name) => `readonly ${name}: unique symbol;`),
      ),
    ],
  ];
}

function classLines(eClass: EObject, module: Module): string[] {
  const { types, names } = module;
  const name = names(eClass);
  const superTypes = genericSuperTypesOf(eClass)
    .filter(({ head }) => !isEcoreType(head, 'EObject'))
    .map((type) => types.type(type));
  const heritage = superTypes.length > 0 ? ` extends ${superTypes.join(', ')}` : '';
  const nsURI = stringLiteral(eClass.eContainer?.text('nsURI') ?? '');
  return [
    ...comment(eClass),
    ...braced(`export interface ${name}${types.typeParameters(eClass)}${heritage}`, [
      `readonly [$is.${name}]?: true;`,
      ...eClass.objects('eStructuralFeatures').flatMap((feature) => propertyLines(feature, module)),
    ]),
    `export const ${name}: $Class<${name}> = { nsURI: ${nsURI}, name: ${stringLiteral(nameOf(eClass))} };`,
  ];
}

function propertyLines(feature: EObject, module: Module): string[] {
  const name = nameOf(feature);
  const isDerived = isOn(feature, 'derived');
  const isReadOnly = isDerived || !isOn(feature, 'changeable') || isEcoreType(typeOf(feature), 'EFeatureMapEntry');
  const key = /^[a-z_$][\w$]*$/i.test(name) ? name : stringLiteral(name);
  return [
    ...comment(feature, ...(isDerived ? ['Derived: it holds only what the document has for it.'] : [])),
    `${isReadOnly ? 'readonly ' : ''}${key}: ${propertyType(feature, module)};`,
  ];
}

/** A document may leave out even what is required, so only a value that cannot be null is always there. */
function propertyType(definition: EObject, { metamodel, types }: Module): string {
  const use = genericTypeOf(definition);
  const type = use ? types.type(use) : 'unknown';
  if (isMany(definition)) return `readonly ${type}[]`;
  const feature = metamodel.reader.featureOf(definition);
  const fallback = feature && !feature.typeParameter ? defaultValue(feature) : undefined;
  if (fallback === undefined) return `${type} | undefined`;
  if (feature?.eType instanceof EEnum) return type;
  if (!JAVA_PRIMITIVE.test(feature?.eType?.instanceClassName ?? '')) return `${type} | undefined`;
  return typeof fallback === type ? type : `${type} | ${typeof fallback}`;
}

function enumLines(eEnum: EObject, { names }: Module): string[] {
  const scope = new NameScope((name) => name === '__proto__');
  const members = eEnum
    .objects('eLiterals')
    .flatMap((literal) => [
      ...comment(literal),
      `${scope.claim(identifier(nameOf(literal)))} = ${stringLiteral(literalText(literal) ?? '')},`,
    ]);
  return [...comment(eEnum), ...braced(`export enum ${names(eEnum)}`, members)];
}
