import { quote } from '../../base/wording.js';

/** The value of an attribute. Enum literals, dates, lists and values of unknown types stay text. */
export type DataValue = string | number | boolean | bigint;

/** How the values of a data type are written. */
export interface Syntax {
  /** What is allowed, to follow "write" in a message. */
  readonly expected: string;
  /** Undefined if EMF could not load the literal. */
  readonly read: (literal: string) => DataValue | undefined;
  readonly print?: (value: DataValue) => string;
  /** Negative, zero or positive, for types whose values have an order; NaN where two values have none. */
  readonly compare?: (a: DataValue, b: DataValue) => number;
  /** For binary data, whose length facets count bytes. */
  readonly byteLength?: (text: string) => number;
  /** What EMF's validator asks beyond loading. Returns what is allowed if the text falls short. */
  readonly validate?: (text: string) => string | undefined;
}

/** A syntax whose values are kept as the text that was written. */
export function textual(expected: string, accepts: (literal: string) => boolean): Syntax {
  return { expected, read: (literal) => (accepts(literal) ? literal : undefined) };
}

export function replaceWhiteSpace(text: string): string {
  return text.replace(/[\t\n\r]/g, ' ');
}

export function words(text: string): string[] {
  return text.match(/[^ \t\n\r]+/g) ?? [];
}

export function collapseWhiteSpace(text: string): string {
  return /[ \t\n\r]/.test(text) ? words(text).join(' ') : text;
}

/** Quotes a literal with its control characters spelled out, as they may be what is wrong with it. */
export function showLiteral(literal: string): string {
  const shown = literal.length > 60 ? `${literal.slice(0, 57)}...` : literal;
  return quote(shown.replace(/\p{Cc}/gu, (control) => `&#${control.charCodeAt(0)};`));
}

const MOST_CHOICES_SHOWN = 12;

export function describeChoices(choices: readonly string[]): string {
  const shown = choices.slice(0, MOST_CHOICES_SHOWN).map(showLiteral).join(', ');
  const hidden = choices.length - MOST_CHOICES_SHOWN;
  return choices.length === 1 ? shown : `one of ${shown}${hidden > 0 ? ` and ${hidden} more` : ''}`;
}
