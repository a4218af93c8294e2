import { asciiDigits, BIG_DECIMAL, BIG_INTEGER, BYTE, DOUBLE, FLOAT, INT, LONG, SHORT } from './java-numbers.js';
import { textual, type Syntax } from './syntax.js';

const BOOLEAN: Syntax = {
  expected: "'true' or 'false'",
  read(literal) {
    const word = literal === 'true' || literal === 'false' ? literal : literal.toLowerCase();
    return word === 'true' || word === 'false' ? word === 'true' : undefined;
  },
};

/** A number is a character code. Of any other text, the first character counts. */
const CHARACTER: Syntax = {
  expected: 'a character or its code',
  read(literal) {
    const code = INT.read(literal);
    return code === undefined ? literal.at(0) : String.fromCharCode(Number(code));
  },
  print: (value) => String(typeof value === 'string' ? value.charCodeAt(0) || 0 : value),
};

/** EMF falls back on a lenient `yyyy-MM-dd` that ignores whatever follows, so little is refused. */
const DATE = textual('a date such as 2024-12-31 or 2024-12-31T23:59:00.000+0100', (literal) =>
  /^(?:[ \t]*-?\d+(?:E-?\d+)?-){2}[ \t]*-?\d/.test(asciiDigits(literal)),
);

export const HEX_BYTES: Syntax = {
  ...textual('hexadecimal digits', (literal) => /^[\da-f]*$/i.test(literal)),
  print: (value) => String(value).toUpperCase(),
  byteLength: (text) => Math.ceil(text.length / 2),
};

const CLASS_NAME = textual('the qualified name of a Java class', (literal) => /^\S+$/.test(literal));

const UNWRITABLE = textual('nothing: this type has no written form', () => false);

const SERIALIZED_OBJECT = textual('a serialized Java object in hexadecimal, which starts with ACED0005', (literal) =>
  /^aced0005[\da-f]+$/i.test(literal),
);

/** By the name of the type. EString takes any text, and feature maps are the loader's business. */
export const ECORE_SYNTAX: Readonly<Record<string, Syntax>> = {
  EBigDecimal: BIG_DECIMAL,
  EBigInteger: BIG_INTEGER,
  EBoolean: BOOLEAN,
  EBooleanObject: BOOLEAN,
  EByte: BYTE,
  EByteArray: HEX_BYTES,
  EByteObject: BYTE,
  EChar: CHARACTER,
  ECharacterObject: CHARACTER,
  EDate: DATE,
  EDouble: DOUBLE,
  EDoubleObject: DOUBLE,
  EFloat: FLOAT,
  EFloatObject: FLOAT,
  EInt: INT,
  EIntegerObject: INT,
  EJavaClass: CLASS_NAME,
  EJavaObject: SERIALIZED_OBJECT,
  ELong: LONG,
  ELongObject: LONG,
  EShort: SHORT,
  EShortObject: SHORT,
  EDiagnosticChain: UNWRITABLE,
  EEList: UNWRITABLE,
  EEnumerator: UNWRITABLE,
  EInvocationTargetException: UNWRITABLE,
  EMap: UNWRITABLE,
  EResource: UNWRITABLE,
  EResourceSet: UNWRITABLE,
  ETreeIterator: UNWRITABLE,
};
