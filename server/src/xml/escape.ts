const NAMED: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '"': '&quot;',
  "'": '&apos;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
  ']]>': ']]&gt;',
};

// Control characters and U+2028 survive XML 1.1 only as references.
const IN_DOUBLE_QUOTES = /[&<"\p{Cc}\u2028]/gu;
const IN_SINGLE_QUOTES = /[&<"'\p{Cc}\u2028]/gu;
const IN_TEXT = /[&<"\u2028]|(?![\t\n])\p{Cc}|\]\]>/gu;

function reference(characters: string): string {
  return NAMED[characters] ?? `&#x${characters.charCodeAt(0).toString(16)};`;
}

/** A value as EMF writes it between quotes. Most control characters are legal only in an XML 1.1 document. */
export function escapeAttribute(value: string, quote: string = '"'): string {
  return value.replace(quote === "'" ? IN_SINGLE_QUOTES : IN_DOUBLE_QUOTES, reference);
}

/** A value as EMF writes it between tags: tabs and line feeds stay. */
export function escapeText(value: string): string {
  return value.replace(IN_TEXT, reference);
}
