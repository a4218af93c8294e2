// Numbers as Java reads and prints them, which differs from JavaScript in many small ways.
import { textual, type DataValue, type Syntax } from './syntax.js';

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const HEXADECIMAL = /^([+-]?)0[xX](?=\.?[\da-fA-F])([\da-fA-F]*)(?:\.([\da-fA-F]*))?[pP]([+-]?\d+)$/;
const DIGIT = /\p{Nd}/u;

/** Java takes the digits of any script in whole and decimal numbers. Unicode keeps each set in a row, from zero. */
export function asciiDigits(text: string): string {
  return text.replace(/[\u0660-\uff19]/g, (character) => {
    const code = character.charCodeAt(0);
    let zero = code + 1;
    while (DIGIT.test(String.fromCharCode(zero - 1))) zero--;
    return zero > code ? character : String((code - zero) % 10);
  });
}

function integerText(literal: string): string | undefined {
  if (INTEGER.test(literal)) return literal;
  const ascii = asciiDigits(literal);
  return INTEGER.test(ascii) ? ascii : undefined;
}

function compareNumbers(a: DataValue, b: DataValue): number {
  return a === b ? 0 : Number(a > b) - Number(a < b) || NaN;
}

function smallInteger(bits: number): Syntax {
  const limit = 2 ** (bits - 1);
  return {
    compare: compareNumbers,
    expected: `a whole number from ${-limit} to ${limit - 1}`,
    read(literal) {
      const value = Number(integerText(literal));
      // Adding zero turns -0 into 0.
      return value >= -limit && value < limit ? value + 0 : undefined;
    },
  };
}

function readBigInteger(literal: string): bigint | undefined {
  const text = integerText(literal);
  return text === undefined ? undefined : BigInt(text);
}

export const BYTE = smallInteger(8);
export const SHORT = smallInteger(16);
export const INT = smallInteger(32);
export const BIG_INTEGER: Syntax = { compare: compareNumbers, expected: 'a whole number', read: readBigInteger };
export const LONG: Syntax = {
  compare: compareNumbers,
  expected: `a whole number from ${-(2n ** 63n)} to ${2n ** 63n - 1n}`,
  read(literal) {
    const value = readBigInteger(literal);
    return value !== undefined && BigInt.asIntN(64, value) === value ? value : undefined;
  },
};

/** The number `sign` × `digits` × 10 ** -`scale`. Its digits have no leading zeros, so zero has none. */
interface Decimal {
  readonly sign: number;
  readonly digits: string;
  readonly scale: number;
}

export function readDecimal(literal: string): Decimal | undefined {
  const match = DECIMAL.exec(asciiDigits(literal));
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = (whole + fraction).replace(/^0+/, '');
  const scale = fraction.length - Number(exponent);
  return scale === (scale | 0) ? { sign: digits ? Number(`${sign}1`) : 0, digits, scale } : undefined;
}

/** Negative, zero or positive. Exact, and never expands an exponent. */
function compareDecimals(a: Decimal, b: Decimal): number {
  if (a.sign !== b.sign) return a.sign - b.sign;
  const width = Math.max(a.digits.length, b.digits.length);
  const [left, right] = [a, b].map(({ digits }) => digits.padEnd(width, '0'));
  const byMagnitude = a.digits.length - a.scale - (b.digits.length - b.scale);
  return a.sign * (byMagnitude || Number(left > right) - Number(left < right));
}

/** Its values stay text, since no JavaScript type holds them exactly. */
export const BIG_DECIMAL: Syntax = {
  ...textual('a decimal number such as 1.5', (literal) => readDecimal(literal) !== undefined),
  compare(a, b) {
    const [left, right] = [a, b].map((value) => readDecimal(String(value)));
    return left && right ? compareDecimals(left, right) : NaN;
  },
};

/** Java's `trim`, which drops control characters too. */
function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text[start] <= ' ') start++;
  while (start < end && text[end - 1] <= ' ') end--;
  return text.slice(start, end);
}

function readDouble(literal: string): number | undefined {
  const trimmed = trim(literal);
  if (/^[+-]?(NaN|Infinity)$/.test(trimmed)) return Number(trimmed);
  const text = trimmed.replace(/[fFdD]$/, '');
  if (DECIMAL.test(text)) return Number(text);
  const match = HEXADECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent] = match;
  const mantissa = Number(`${sign}1`) * parseInt(whole + fraction, 16);
  return mantissa && mantissa * 2 ** (Number(exponent) - 4 * fraction.length);
}

/** The shortest decimal that stands for the same float, so that 0.1 stays 0.1. */
function toFloat(value: number): number {
  const float = Math.fround(value);
  for (let precision = 1; precision <= 9 && float !== 0; precision++) {
    const shorter = Number(float.toPrecision(precision));
    if (Math.fround(shorter) === float) return shorter;
  }
  return float;
}

function printDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (Object.is(value, -0)) return '-0.0';
  const size = Math.abs(value);
  const text = size === 0 || (size >= 1e-3 && size < 1e7) ? String(value) : value.toExponential().replace(/e\+?/, 'E');
  return text.includes('.') ? text : text.replace(/E|$/, '.0$&');
}

function floatingPoint(round: (value: number) => number): Syntax {
  return {
    compare: compareNumbers,
    expected: 'a number such as 1.5 or 2E-3',
    read(literal) {
      const value = readDouble(literal);
      return value === undefined ? undefined : round(value);
    },
    print: (value) => (typeof value === 'string' ? value : printDouble(round(Number(value)))),
  };
}

export const DOUBLE = floatingPoint((value) => value);
export const FLOAT = floatingPoint(toFloat);
