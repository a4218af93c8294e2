/** Replacement texts by name. They must be free of cycles and within the limits before they are decoded. */
export type Entities = ReadonlyMap<string, string>;

export const NO_ENTITIES: Entities = new Map();
export const PREDEFINED: Entities = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

/** A pattern for a reference; its group is the entity's name, or `#` and a number. */
export const REFERENCE = String.raw`&(#[0-9]+|#x[0-9a-fA-F]+|[A-Za-z_:\u00c0-\uffff][\w:.\u00b7-\uffff-]*);`;
/** A pattern for a CDATA section, whose content is its group, or any other markup. Unclosed ones match too. */
export const MARKUP = String.raw`<!\[CDATA\[([^]*?)(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)|<[/\w][^<>]*>`;

const NEEDS_DECODING = /[&\t\n\r]/;
const IN_VALUE = new RegExp(`${REFERENCE}|[\\t\\n\\r]`, 'g');
const IN_TEXT = new RegExp(`${REFERENCE}|${MARKUP}`, 'g');
const CHARACTER_REFERENCE = /&(#[0-9]+|#x[0-9a-fA-F]+);/g;

/** The code point that `#65` or `#x41` stands for. */
export function codePointOf(name: string): number {
  return name[1] === 'x' ? parseInt(name.slice(2), 16) : parseInt(name.slice(1), 10);
}

function characterOf(name: string): string | undefined {
  if (name[0] !== '#') return PREDEFINED.get(name);
  const code = codePointOf(name);
  return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}

export function normalizeLineEnds(raw: string): string {
  return raw.includes('\r') ? raw.replace(/\r\n?/g, '\n') : raw;
}

export function expandCharacterReferences(raw: string): string {
  return raw.replace(CHARACTER_REFERENCE, (reference, name: string) => characterOf(name) ?? reference);
}

function expand(name: string, entities: Entities, decode: typeof expandValue): string {
  const replacement = entities.get(name);
  return characterOf(name) ?? (replacement === undefined ? `&${name};` : decode(replacement, entities));
}

function expandValue(raw: string, entities: Entities): string {
  return raw.replace(IN_VALUE, (_, name?: string) => (name ? expand(name, entities, expandValue) : ' '));
}

function expandText(raw: string, entities: Entities): string {
  return raw.replace(IN_TEXT, (_, name?: string, cdata?: string) =>
    name ? expand(name, entities, expandText) : (cdata ?? ''),
  );
}

/** An attribute value as a parser reports it. A reference that means nothing stays as written. */
export function decodeValue(raw: string, entities: Entities): string {
  return NEEDS_DECODING.test(raw) ? expandValue(normalizeLineEnds(raw), entities) : raw;
}

/** The character data in a piece of content, without the markup amid it. */
export function decodeContent(raw: string, entities: Entities): string {
  return expandText(normalizeLineEnds(raw), entities);
}
