import { LOAD_CODES, type LoadCode, type Severity } from '../resource/diagnostic.js';

export interface CodeDescription {
  /** The usual severity. A single diagnostic may have another. */
  readonly severity: Severity;
  /** One line that names the problem. */
  readonly summary: string;
}

const error = (summary: string): CodeDescription => ({ severity: 'error', summary });
const warning = (summary: string): CodeDescription => ({ severity: 'warning', summary });

const LOAD_SUMMARIES: Record<LoadCode, string> = {
  'malformed-xml': 'The text is not well-formed XML.',
  'merge-conflict': 'The text holds the markers of an unfinished merge.',
  'bad-encoding': 'The bytes do not fit the declared encoding.',
  unreadable: 'A file is there, but its text cannot be read.',
  'limit-exceeded': 'A document is larger, denser or deeper than the limits allow.',
  'unknown-class': 'The metamodel has no concrete class of this name.',
  'unknown-feature': 'The class has no feature of this name.',
  'illegal-value': 'The feature cannot take this text as a value.',
  'wrong-type': 'An object is not of the class that its feature takes.',
  'missing-document': 'A reference leads to a file that does not exist.',
  'unresolved-fragment': 'A reference names an object that its document does not have.',
  'unknown-package': 'No metamodel was found for a namespace.',
  'ambiguous-package': 'Several metamodels declare a namespace, and the nearest does not fit the document.',
  'own-reader': 'The format has a reader of its own, so its metamodel is not applied.',
  'unchecked-reference': 'A reference cannot be followed without the Java or the metamodel of its tool.',
  'unmapped-uri': 'A reference leads to a scheme, project or bundle that cannot be seen.',
  'duplicate-id': 'Two objects of one document have the same ID.',
  'non-portable-uri': 'A reference works on some machines only.',
};

/** Named after the constants of EMF's `EcoreValidator`, and as severe as there. */
export const METAMODEL_CODES = {
  'well-formed-name': error('A name is missing or is not a Java identifier.'),
  'well-formed-source-uri': error('The source of an annotation is not a URI.'),
  'well-formed-ns-uri': error('The nsURI of a package is missing or is not a URI.'),
  'well-formed-ns-prefix': error('The nsPrefix of a package is missing or cannot be an XML prefix.'),
  'unique-ns-uris': error('Two packages of one tree have the same nsURI.'),
  'unique-subpackage-names': error('Two subpackages of a package have the same name.'),
  'unique-classifier-names': error('Two classifiers of a package have the same name, or nearly.'),
  'well-formed-instance-type-name': error('The Java type of a classifier is missing or malformed.'),
  'unique-type-parameter-names': error('Two type parameters of a classifier or operation have the same name.'),
  'unique-enumerator-names': error('Two literals of an enum have the same name, or nearly.'),
  'unique-enumerator-literals': error('Two literals of an enum are written alike in documents.'),
  'interface-is-abstract': error('An interface is not abstract.'),
  'at-most-one-id': error('A class has more than one ID attribute.'),
  'unique-feature-names': error('Two features of a class have the same name, or nearly.'),
  'no-circular-super-types': error('A class inherits from itself.'),
  'consistent-super-types-duplicate': error('A class lists a supertype twice.'),
  'consistent-super-types-conflict': error('A class inherits a generic class with two different sets of arguments.'),
  'well-formed-map-entry-class': error('A map entry class lacks its key or its value.'),
  'well-formed-map-entry-no-instance-class-name': error('A subclass of a map entry class is not marked as one.'),
  'unique-operation-signatures': error('Two operations of a class have the same signature.'),
  'disjoint-feature-and-operation-signatures': error('An operation has the signature of an accessor of a feature.'),
  'unique-parameter-names': error('Two parameters of an operation have the same name.'),
  'no-repeating-void': error('An operation without a type has an upper bound other than 1.'),
  'valid-type': error('A feature or parameter has no type.'),
  'valid-lower-bound': error('A lower bound is negative.'),
  'valid-upper-bound': error('An upper bound is not positive, -1 or -2.'),
  'consistent-bounds': error('A lower bound is above its upper bound.'),
  'valid-default-value-literal': error('A default is not a value of the type of its feature.'),
  'consistent-transient': error('An attribute is saved, but its type is not serializable.'),
  'consistent-opposite-not-matching': error('The opposite of a reference does not name it in return.'),
  'consistent-opposite-not-from-type': error(
    'The opposite of a reference is not declared in the type of that reference.',
  ),
  'consistent-opposite-bad-transient': error('Only one of two opposites is saved, or a reference is its own opposite.'),
  'consistent-opposite-both-containment': error('Two opposites are both containments.'),
  'single-container': error('The opposite of a containment has an upper bound other than 1.'),
  'consistent-container': error('A containment holds a class that requires another container.'),
  'consistent-unique': error('A many-valued containment or bidirectional reference is not unique.'),
  'consistent-keys': error('A key of a reference is not an attribute of its type.'),
  'consistent-type-class-required': error('A supertype is not a class.'),
  'consistent-type-class-not-permitted': error('The type of an attribute is a class.'),
  'consistent-type-data-type-not-permitted': error('The type of a reference is a data type.'),
  'consistent-type-no-type-parameter-and-classifier': error('A generic type names a classifier and a type parameter.'),
  'consistent-type-primitive-type-not-permitted': error('A primitive type stands where Java needs an object type.'),
  'consistent-type-type-parameter-not-in-scope': error('A type parameter is used outside its scope.'),
  'consistent-type-wildcard-not-permitted': error('A generic type names nothing where a wildcard cannot stand.'),
  'consistent-bounds-not-allowed': error('A generic type that is not a type argument has a bound.'),
  'consistent-bounds-no-lower-and-upper': error('A wildcard has both a lower and an upper bound.'),
  'consistent-bounds-no-bounds-with-type-parameter-or-classifier': error(
    'A type argument names a type and has a bound.',
  ),
  'consistent-arguments-none': warning('A generic classifier is used without type arguments.'),
  'consistent-arguments-none-allowed': error('A type parameter or wildcard has type arguments.'),
  'consistent-arguments-incorrect-number': error('A classifier gets the wrong number of type arguments.'),
  'consistent-arguments-invalid-substitution': error('A type argument is outside the bounds of its parameter.'),
} as const;

/** EMF's validator refuses these too. They are warnings because generated code often relaxes them. */
export const INSTANCE_CODES = {
  'missing-feature': warning('A required feature is not set.'),
  'too-few-values': warning('A feature has fewer values than its lower bound.'),
  'too-many-values': warning('A feature has more values than its upper bound.'),
  'facet-violation': warning('A value is outside the range, length or pattern of its data type.'),
  'duplicate-key': warning('Two objects in a list have the same keys.'),
  'duplicate-map-entry': warning('Two entries of a map have the same key.'),
  'unpaired-opposite': warning('A bidirectional reference to another document is not returned.'),
  'unresolvable-proxy': warning('An href stands in a feature that does not resolve proxies.'),
  'uncontained-object': warning('An object is written inside a reference that does not contain it.'),
  'containment-cycle': warning('An object contains itself by way of hrefs.'),
} as const;

/** Problems that EMF passes over in silence. */
export const ADVISORY_CODES = {
  'repeated-value': warning('A single-valued feature is written more than once.'),
  'conflicting-opposites': warning('The two ends of a bidirectional reference disagree within one document.'),
  'contained-twice': warning('An object has two containers.'),
  'stale-genmodel': warning('A generator model has fallen behind its metamodel.'),
} as const;

const VALIDATION_CODES = { ...METAMODEL_CODES, ...INSTANCE_CODES, ...ADVISORY_CODES };

export type ValidationCode = keyof typeof VALIDATION_CODES;

/** Every diagnostic code. */
export const CODE_DESCRIPTIONS: Readonly<Record<string, CodeDescription>> = {
  ...Object.fromEntries(
    (Object.keys(LOAD_CODES) as LoadCode[]).map((code) => [
      code,
      { severity: LOAD_CODES[code], summary: LOAD_SUMMARIES[code] },
    ]),
  ),
  'bad-configuration': error('The configuration has a problem.'),
  'internal-error': error('The tool itself failed on a document.'),
  'retargeted-reference': error('A merge has turned a reference away from the object that it meant.'),
  'shifted-index': warning('An edit moved an object that references name by its position.'),
  ...VALIDATION_CODES,
};

/** Every diagnostic code, with its usual severity. */
export const DIAGNOSTIC_CODES: Readonly<Record<string, Severity>> = Object.fromEntries(
  Object.entries(CODE_DESCRIPTIONS).map(([code, { severity }]) => [code, severity]),
);
