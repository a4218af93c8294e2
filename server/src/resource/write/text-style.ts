// How a document's text is laid out and escaped, so that what we add looks like the rest.
import { indentAt } from '../../base/search.js';
import { canEncode, type TextFormat } from '../../io/encodings/text-codec.js';
import { escapeAttribute, escapeText } from '../../xml/escape.js';
import { DOCUMENT, ROOT, type XmlTree } from '../../xml/xml-tree.js';

const NOT_IN_XML_1_1 = /[\0\ufffe\uffff]|\p{Cs}/u;
const NOT_IN_XML_1_0 = /(?![\t\n\r\x7f-\x9f])\p{Cc}|[\ufffe\uffff]|\p{Cs}/u;
const PLAIN_WORD = /^[\w:./-]*$/;
const MARKUP_TOKEN = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<[^<>"']*(?:(?:"[^"]*"|'[^']*')[^<>"']*)*>|[^<]+/g;

export class TextStyle {
  readonly lineEnd: string;
  /** One level of indentation. */
  readonly indent: string;
  readonly quote: string;
  readonly #format: TextFormat;
  readonly #forbidden: RegExp;

  /** Indentation and quotes are EMF's, unless `imitates` the tree. */
  constructor(format: TextFormat, tree?: XmlTree, imitates = true) {
    const text = tree ? headOf(tree) : '';
    this.#format = format;
    this.#forbidden = /^<\?xml\s+version\s*=\s*.1\.1/.test(text) ? NOT_IN_XML_1_1 : NOT_IN_XML_1_0;
    this.lineEnd = lineEndOf(text);
    this.indent = (imitates && tree && tree.elementCount > ROOT + 1 && indentAt(text, tree.start[ROOT + 1])) || '  ';
    this.quote = imitates && tree && tree.attributeCount > 0 && text[tree.valueStart[0] - 1] === "'" ? "'" : '"';
  }

  attributeValue(value: string, quote = this.quote): string {
    return PLAIN_WORD.test(value) ? value : this.#encodable(escapeAttribute(this.#legal(value), quote));
  }

  /** `name="value"`. */
  attribute(name: string, value: string, quote = this.quote): string {
    return `${name}=${quote}${this.attributeValue(value, quote)}${quote}`;
  }

  text(value: string): string {
    return this.#encodable(escapeText(this.#legal(value))).replaceAll('\n', this.lineEnd);
  }

  /** Moves markup from one indentation to another, and into this style. Values and mixed text keep their meaning. */
  shift(markup: string, from: string, to: string): string {
    const reindent = (layout: string): string =>
      layout.replace(/\n([ \t]*)(?![ \t\n])/g, (line, indent: string) =>
        indent.startsWith(from) ? `\n${to}${indent.slice(from.length)}` : line,
      );
    let followsStartTag = false;
    const lines = markup.replace(/\r\n?/g, '\n');
    const shifted = lines.replace(MARKUP_TOKEN, (token: string, offset: number) => {
      const isWholeContent = followsStartTag && lines.startsWith('</', offset + token.length);
      followsStartTag = /^<[^!?/]/.test(token) && !token.endsWith('/>');
      if (/^<[!?]/.test(token)) return token;
      if (token.startsWith('<')) {
        return token.replace(/("[^"]*"|'[^']*')|\s+/g, (part, value) =>
          value ? this.#encodable(part) : reindent(part),
        );
      }
      return isWholeContent || /[^ \t\n]/.test(token) ? this.#encodable(token) : reindent(token);
    });
    return this.lineEnd === '\n' ? shifted : shifted.replaceAll('\n', this.lineEnd);
  }

  #legal(value: string): string {
    const code = this.#forbidden.exec(value)?.[0].charCodeAt(0);
    if (code === undefined) return value;
    const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    throw new RangeError(
      `XML cannot hold the character ${name}. Take it out of ${JSON.stringify(value.slice(0, 60))}.`,
    );
  }

  #encodable(text: string): string {
    return text.replace(/\P{ASCII}/gu, (character) =>
      canEncode(character, this.#format) ? character : `&#x${character.codePointAt(0)?.toString(16)};`,
    );
  }
}

/** As much of a text as shows its style. The rest need not become a string. */
function headOf({ narrowText, elementCount, attributeCount, start, valueStart }: XmlTree): string {
  const firstLine = narrowText.bytes.indexOf('\n') + 1 || narrowText.length;
  const root = elementCount > ROOT + 1 ? start[ROOT + 1] : narrowText.length;
  return narrowText.slice(0, Math.max(firstLine, root + 1, attributeCount > 0 ? valueStart[0] : 0));
}

export function lineEndOf(text: string): string {
  const feed = text.indexOf('\n');
  if (feed < 0) return text.includes('\r') ? '\r' : '\n';
  return text[feed - 1] === '\r' ? '\r\n' : '\n';
}

/** Where the comments start that stand on their own lines right above an element; else where the element does. */
export function startWithComments(tree: XmlTree, element: number): number {
  const { text } = tree;
  let start = tree.start[element];
  while (tree.parent[element] !== DOCUMENT) {
    const indent = indentAt(text, start);
    if (indent === undefined) break;
    const lineStart = start - indent.length;
    const end = lineStart - (text.startsWith('\r\n', lineStart - 2) ? 2 : 1);
    const comment = text.endsWith('-->', end) ? text.lastIndexOf('<!--', end) : -1;
    if (comment < 0 || text.indexOf('-->', comment) !== end - 3 || indentAt(text, comment) === undefined) break;
    start = comment;
  }
  return start;
}

/** Whether the tool that wrote the text wraps long start tags, as some do at 80 characters. */
export function wrapsLines({ text, attributeStart, attributeCount, firstAttribute, elementCount }: XmlTree): boolean {
  if (elementCount <= ROOT + 1) return false;
  const afterRoot = attributeStart.subarray(firstAttribute[ROOT + 1], attributeCount);
  return afterRoot.some((start) => indentAt(text, start) !== undefined);
}
