// Reads XML Schema's regular expressions. No library does: they have class subtraction, `\i` and `\c`, and no anchors.
import { NAME_PART, NAME_START } from './xml-names.js';

export type CharacterTest = (character: string) => boolean;

export type Expression =
  | { readonly kind: 'character'; readonly test: CharacterTest }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Expression[] }
  | { readonly kind: 'repeat'; readonly body: Expression; readonly min: number; readonly max: number };

const CLASS_ESCAPES: Partial<Record<string, string>> = {
  d: String.raw`[\p{Nd}]`,
  s: String.raw`[ \t\n\r]`,
  // XML Schema counts symbols in; EMF does not.
  w: String.raw`[\p{L}\p{Nd}]`,
  i: `[${NAME_START}]`,
  c: `[${NAME_PART}]`,
};
const BLOCKS = new Map([
  ['IsBasicLatin', String.raw`[\0-\x7f]`],
  ['IsLatin-1Supplement', String.raw`[\x80-\xff]`],
  ['IsLatinExtended-A', String.raw`[\u0100-\u017f]`],
  ['IsLatinExtended-B', String.raw`[\u0180-\u024f]`],
  ['IsGreek', String.raw`[\u0370-\u03ff]`],
  ['IsCyrillic', String.raw`[\u0400-\u04ff]`],
]);
const CONTROL_ESCAPES: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const QUANTIFIERS: Partial<Record<string, [number, number]>> = { '?': [0, 1], '*': [0, Infinity], '+': [1, Infinity] };

/** Throws a SyntaxError for a pattern that is malformed, or that uses something which we cannot match faithfully. */
export function parsePattern(pattern: string): Expression {
  return new PatternParser(pattern).whole();
}

function member(characterClass: string, isWanted: boolean): CharacterTest {
  const expression = new RegExp(characterClass, 'u');
  return (character) => expression.test(character) === isWanted;
}

function between(first: string, last: string): CharacterTest {
  const [min, max] = [first, last].map(codeOf);
  if (min > max) throw new SyntaxError('A range runs backwards.');
  return (character) => codeOf(character) >= min && codeOf(character) <= max;
}

function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

function asTest(item: string | CharacterTest): CharacterTest {
  return typeof item === 'string' ? (character) => character === item : item;
}

class PatternParser {
  #rest: string;

  constructor(pattern: string) {
    this.#rest = pattern;
  }

  whole(): Expression {
    const expression = this.#choice();
    this.#expect(/^$/);
    return expression;
  }

  #choice(): Expression {
    const branches: Expression[] = [];
    do {
      const parts: Expression[] = [];
      while (/^[^|)]/.test(this.#rest)) parts.push(this.#repeated(this.#atom()));
      branches.push({ kind: 'sequence', parts });
    } while (this.#take(/^\|/));
    return { kind: 'choice', parts: branches };
  }

  #repeated(body: Expression): Expression {
    const match = this.#take(/^[?*+]|^\{(\d+)(,?)(\d*)\}/);
    if (!match) return body;
    const [quantifier, least, comma, most] = match;
    const [min, max] = QUANTIFIERS[quantifier] ?? [Number(least), Number(comma ? most || Infinity : least)];
    if (min > max) throw new SyntaxError('A count runs backwards.');
    return { kind: 'repeat', body, min, max };
  }

  #atom(): Expression {
    if (this.#take(/^\(/)) {
      const group = this.#choice();
      this.#expect(/^\)/);
      return group;
    }
    if (this.#take(/^\[/)) return { kind: 'character', test: this.#characterClass() };
    if (this.#take(/^\./)) return { kind: 'character', test: member(String.raw`[\n\r]`, false) };
    return { kind: 'character', test: asTest(this.#item(/^[^?*+{}\]]/u)) };
  }

  #characterClass(): CharacterTest {
    const isNegated = this.#take(/^\^/) !== undefined;
    const tests: CharacterTest[] = [];
    do tests.push(this.#range());
    while (!/^(\]|-\[)/.test(this.#rest));
    const subtracted = this.#take(/^-\[/) && this.#characterClass();
    this.#expect(/^\]/);
    return (character) => tests.some((test) => test(character)) !== isNegated && !subtracted?.(character);
  }

  #range(): CharacterTest {
    const first = this.#item(/^[^[\]]/u);
    if (typeof first !== 'string' || !this.#take(/^-(?![[\]])/)) return asTest(first);
    const last = this.#item(/^[^[\]]/u);
    if (typeof last !== 'string') throw new SyntaxError('A range ends in a class.');
    return between(first, last);
  }

  /** One character, or the class that an escape names. */
  #item(plain: RegExp): string | CharacterTest {
    if (!this.#take(/^\\/)) return this.#expect(plain)[0];
    const [letter] = this.#expect(/^[dswicpDSWICPnrt\\|.?*+(){}[\]^-]/);
    const lower = letter.toLowerCase();
    const characterClass = lower === 'p' ? this.#property() : CLASS_ESCAPES[lower];
    return characterClass ? member(characterClass, letter === lower) : (CONTROL_ESCAPES[letter] ?? letter);
  }

  #property(): string {
    const [, name] = this.#expect(/^\{([A-Z][a-z]?|Is[\w-]+)\}/);
    // For an unknown block or category, it is RegExp that throws.
    return BLOCKS.get(name) ?? String.raw`\p{gc=${name}}`;
  }

  #take(token: RegExp): RegExpExecArray | undefined {
    const match = token.exec(this.#rest) ?? undefined;
    if (match) this.#rest = this.#rest.slice(match[0].length);
    return match;
  }

  #expect(token: RegExp): RegExpExecArray {
    const match = this.#take(token);
    if (!match) throw new SyntaxError(`Cannot read the pattern from '${this.#rest}' on.`);
    return match;
  }
}
