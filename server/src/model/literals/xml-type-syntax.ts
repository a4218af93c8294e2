import { BIG_DECIMAL, BIG_INTEGER, BYTE, DOUBLE, FLOAT, INT, LONG, SHORT } from './java-numbers.js';
import { collapseWhiteSpace, type Syntax } from './syntax.js';

function collapsing(syntax: Syntax): Syntax {
  return { ...syntax, read: (literal) => syntax.read(collapseWhiteSpace(literal)) };
}

const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);
const BOOLEAN: Syntax = {
  kind: 'boolean',
  expected: "'true', 'false', '1' or '0'",
  read: (literal) => BOOLEANS.get(literal),
};

/** XML Schema spells infinity `INF`. EMF reads Java's spelling too. */
function withInfinity(syntax: Syntax): Syntax {
  return {
    ...syntax,
    read: (literal) => syntax.read(literal.replace(/^(-?)INF$/, '$1Infinity')),
    print: (value) => (syntax.print ?? String)(value).replace('Infinity', 'INF'),
  };
}

const NAMES_BY_SYNTAX: readonly (readonly [Syntax, ...string[]])[] = [
  [BOOLEAN, 'Boolean', 'BooleanObject'],
  [BYTE, 'Byte', 'ByteObject'],
  [SHORT, 'Short', 'ShortObject', 'UnsignedByte', 'UnsignedByteObject'],
  [INT, 'Int', 'IntObject', 'UnsignedShort', 'UnsignedShortObject'],
  [LONG, 'Long', 'LongObject', 'UnsignedInt', 'UnsignedIntObject'],
  [
    BIG_INTEGER,
    'Integer',
    'UnsignedLong',
    'PositiveInteger',
    'NonPositiveInteger',
    'NegativeInteger',
    'NonNegativeInteger',
  ],
  [BIG_DECIMAL, 'Decimal'],
  [withInfinity(DOUBLE), 'Double', 'DoubleObject'],
  [withInfinity(FLOAT), 'Float', 'FloatObject'],
];

/** By the name of the type. Any text loads for the types that are left out. */
export const XML_TYPE_SYNTAX: Readonly<Record<string, Syntax>> = Object.fromEntries(
  NAMES_BY_SYNTAX.flatMap(([syntax, ...names]) => names.map((name) => [name, collapsing(syntax)])),
);
