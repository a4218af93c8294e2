import { HEX_BYTES } from './ecore-syntax.js';
import { BIG_DECIMAL, BIG_INTEGER, BYTE, DOUBLE, FLOAT, INT, LONG, SHORT } from './java-numbers.js';
import { collapseWhiteSpace, textual, type Syntax } from './syntax.js';
import { CALENDAR_SYNTAX, DURATION } from './xml-dates.js';
import { QUALIFIED_NAME } from './xml-names.js';

function prepared(syntax: Syntax, prepare: (literal: string) => string): Syntax {
  return { ...syntax, read: (literal) => syntax.read(prepare(literal)) };
}

const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);
const BOOLEAN: Syntax = { expected: "'true', 'false', '1' or '0'", read: (literal) => BOOLEANS.get(literal) };

/** EMF drops a plus sign before Java reads the rest, which may have a sign of its own. */
function whole(syntax: Syntax): Syntax {
  return prepared(syntax, (literal) => (literal.startsWith('+') ? literal.slice(1) : literal));
}

/** XML Schema spells infinity `INF`. EMF reads Java's spelling too. */
function floating(syntax: Syntax): Syntax {
  return {
    ...prepared(syntax, (literal) => literal.replace(/^([+-]?)INF$/, '$1Infinity')),
    print: (value) => (syntax.print ?? String)(value).replace('Infinity', 'INF'),
  };
}

const HEX_PAIRS: Syntax = {
  ...HEX_BYTES,
  expected: 'pairs of hexadecimal digits',
  read: (literal) => (literal.length % 2 === 0 ? HEX_BYTES.read(literal) : undefined),
};

const BASE64: Syntax = {
  expected: 'Base64 text, padded with = to a multiple of four characters',
  read(literal) {
    const text = literal.replaceAll(' ', '');
    // The bits that padding leaves over must be zero.
    const isPadded = /^[A-Za-z\d+/]*(?:[AQgw]==|[AEIMQUYcgkosw048]=)?$/.test(text);
    return isPadded && text.length % 4 === 0 ? text : undefined;
  },
  byteLength: (text) => Math.floor((text.replaceAll('=', '').length * 3) / 4),
};

const NAME = textual("an XML name, with or without a prefix, such as 'p:name'", (literal) =>
  QUALIFIED_NAME.test(literal),
);

const NAMES_BY_SYNTAX: readonly (readonly [Syntax, ...string[]])[] = [
  [BOOLEAN, 'Boolean', 'BooleanObject'],
  [whole(BYTE), 'Byte', 'ByteObject'],
  [whole(SHORT), 'Short', 'ShortObject', 'UnsignedByte', 'UnsignedByteObject'],
  [whole(INT), 'Int', 'IntObject', 'UnsignedShort', 'UnsignedShortObject'],
  [whole(LONG), 'Long', 'LongObject', 'UnsignedInt', 'UnsignedIntObject'],
  [
    whole(BIG_INTEGER),
    'Integer',
    'UnsignedLong',
    'PositiveInteger',
    'NonPositiveInteger',
    'NegativeInteger',
    'NonNegativeInteger',
  ],
  [BIG_DECIMAL, 'Decimal'],
  [floating(DOUBLE), 'Double', 'DoubleObject'],
  [floating(FLOAT), 'Float', 'FloatObject'],
  [HEX_PAIRS, 'HexBinary'],
  [BASE64, 'Base64Binary'],
  [NAME, 'QName', 'NOTATION'],
  [DURATION, 'Duration'],
  ...CALENDAR_SYNTAX,
];

/** By the name of the type. Any text loads for the types that are left out. */
export const XML_TYPE_SYNTAX: Readonly<Record<string, Syntax>> = Object.fromEntries(
  NAMES_BY_SYNTAX.flatMap(([syntax, ...names]) => names.map((name) => [name, prepared(syntax, collapseWhiteSpace)])),
);
