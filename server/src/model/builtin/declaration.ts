// The notation in which the built-in packages are declared. Fragments count members, so they keep the order of the
// running EMF: classes, enums, then data types, though EMF's own .ecore files mix them.
// A type is named without its package: the declaring package is searched first, then Ecore, then XMLType.
import type { EEnumLiteral, ExtendedMetaData, FeatureInit } from '../metamodel.js';

/** Whatever sets a feature apart from Ecore's defaults. */
export interface Traits extends Omit<
  FeatureInit,
  'name' | 'definition' | 'eContainingClass' | 'isReference' | 'links'
> {
  readonly opposite?: string;
}

export interface FeatureDeclaration extends Traits {
  readonly name: string;
  readonly isReference: boolean;
  /** `EString`, or with one type argument, `EJavaClass<?>`. */
  readonly type: string;
}

interface ClassifierDetails {
  readonly instanceClassName?: string;
  readonly metaData?: ExtendedMetaData;
  readonly typeParameters?: readonly string[];
}

interface ClassDetails extends ClassifierDetails {
  readonly abstract?: boolean;
  readonly superType?: string;
  /** Signatures: `name(parameter: Type, …): Type throws Type`. */
  readonly operations?: readonly string[];
  readonly features?: readonly FeatureDeclaration[];
}

interface DataTypeDetails extends ClassifierDetails {
  readonly serializable?: boolean;
}

export interface ClassDeclaration extends ClassDetails {
  readonly kind: 'EClass';
  readonly name: string;
}

export interface DataTypeDeclaration extends DataTypeDetails {
  readonly kind: 'EDataType';
  readonly name: string;
}

export interface EnumDeclaration extends ClassifierDetails {
  readonly kind: 'EEnum';
  readonly name: string;
  readonly literals: readonly EEnumLiteral[];
}

export type ClassifierDeclaration = ClassDeclaration | DataTypeDeclaration | EnumDeclaration;

export interface PackageDeclaration {
  readonly name: string;
  readonly nsURI: string;
  readonly nsPrefix: string;
  /** Where Eclipse keeps it: `PLUGIN/model/PREFIX.ecore`, beside `PREFIX.genmodel`. */
  readonly plugin: string;
  readonly prefix: string;
  readonly basePackage: string;
  /** A sentence for a `Class` or a `Class/feature`. */
  readonly documentation?: Readonly<Record<string, string | undefined>>;
  readonly classifiers: () => readonly ClassifierDeclaration[];
}

export const required: Traits = { lowerBound: 1 };
export const many: Traits = { upperBound: -1 };
export const unspecifiedBound: Traits = { upperBound: -2 };
export const repeatable: Traits = { unique: false };
export const identifier: Traits = { iD: true };
export const unsettable: Traits = { unsettable: true };
export const readOnly: Traits = { changeable: false };
export const transient: Traits = { transient: true };
export const volatile: Traits = { volatile: true };
export const derived: Traits = { derived: true };
export const computed: Traits = { ...transient, ...volatile, ...derived };
/** Its targets are never proxies. */
export const local: Traits = { resolveProxies: false };
export const initially = (defaultValueLiteral: string): Traits => ({ defaultValueLiteral });
export const opposite = (name: string): Traits => ({ opposite: name });
export const xml = (kind: string, name: string, more?: ExtendedMetaData): Traits => ({
  metaData: { kind, name, ...more },
});
export const globalXml = (kind: string, name: string): Traits => xml(kind, name, { namespace: '##targetNamespace' });

function feature(declaration: FeatureDeclaration, traits: readonly Traits[]): FeatureDeclaration {
  for (const trait of traits) Object.assign(declaration, trait);
  return declaration;
}

export function attribute(name: string, type: string, ...traits: Traits[]): FeatureDeclaration {
  return feature({ name, type, isReference: false }, traits);
}

export function reference(name: string, type: string, ...traits: Traits[]): FeatureDeclaration {
  return feature({ name, type, isReference: true }, traits);
}

export function containment(name: string, type: string, ...traits: Traits[]): FeatureDeclaration {
  return feature({ name, type, isReference: true, containment: true }, traits);
}

export function eClass(name: string, details: ClassDetails): ClassDeclaration {
  return { kind: 'EClass', name, ...details };
}

/** The class that holds a schema's global elements and attributes, after the features that every such class has. */
export function documentRoot(name: string, globals: readonly FeatureDeclaration[]): ClassDeclaration {
  const map = (name: string, xmlName: string): FeatureDeclaration =>
    containment(name, 'EStringToStringMapEntry', many, transient, local, xml('attribute', xmlName));
  return eClass(name, {
    metaData: { name: '', kind: 'mixed' },
    features: [
      attribute('mixed', 'EFeatureMapEntry', many, repeatable, xml('elementWildcard', ':mixed')),
      map('xMLNSPrefixMap', 'xmlns:prefix'),
      map('xSISchemaLocation', 'xsi:schemaLocation'),
      ...globals,
    ],
  });
}

export function dataType(name: string, instanceClassName: string, metaData?: ExtendedMetaData): DataTypeDeclaration {
  return { kind: 'EDataType', name, instanceClassName, metaData };
}

/** A data type whose values cannot be written to a document. */
export function runtimeType(name: string, instanceClassName: string, ...typeParameters: string[]): DataTypeDeclaration {
  return { kind: 'EDataType', name, instanceClassName, typeParameters, serializable: false };
}

/** A literal's name, with what documents hold for it if that differs. */
export type LiteralDeclaration = string | readonly [name: string, literal: string];

/** The literals are numbered from 0. */
export function eEnum(
  name: string,
  literals: readonly LiteralDeclaration[],
  metaData?: ExtendedMetaData,
): EnumDeclaration {
  const numbered = literals.map((each, value) =>
    typeof each === 'string' ? { name: each, literal: each, value } : { name: each[0], literal: each[1], value },
  );
  return { kind: 'EEnum', name, literals: numbered, metaData };
}

/** `EEList<EObject>` gives `EEList` and `EObject`. */
export function splitType(type: string): { raw: string; argument?: string } {
  const open = type.indexOf('<');
  return open < 0 ? { raw: type } : { raw: type.slice(0, open), argument: type.slice(open + 1, -1) };
}

export interface Signature {
  readonly name: string;
  readonly parameters: readonly { name: string; type: string }[];
  readonly type?: string;
  readonly exception?: string;
}

export function readSignature(signature: string): Signature {
  const [name, list, rest] = signature.split(/[()]/);
  const parameters = [...list.matchAll(/(\w+): ([^,]+)/g)].map(([, name, type]) => ({ name, type }));
  return { name, parameters, type: /^: (\S+)/.exec(rest)?.[1], exception: /throws (\w+)/.exec(rest)?.[1] };
}
