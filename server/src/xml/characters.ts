import type { OtherMarkup } from './other-markup.js';
import { malformed, shownCharacter } from './problems.js';
import { lastAtMost } from '../base/search.js';
import type { TagList } from './tag-list.js';
import type { XmlProblem } from './xml-tree.js';

// eslint-disable-next-line no-control-regex -- listing what is illegal runs twice as fast as excluding what is legal
const SUSPECT_IN_XML_10 = /[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/g;
const SUSPECT_IN_XML_11 = /[^\t\n\r\x20-\x7e\x85\xa0-\ud7ff\ue000-\ufffd]/g;
const XML_11_DECLARATION = /^\ufeff?<\?xml\s+version\s*=\s*["']1\.(?!0["'])/;

export function declaresXml11(text: string): boolean {
  return XML_11_DECLARATION.test(text);
}

/** The text with the two further line ends of XML 1.1 turned into ordinary ones of the same length. */
export function withOrdinaryLineEnds(text: string): string {
  // Carriage returns before U+2028 are line ends of their own, so they must not pair up with a line feed.
  return text.replace(/\x85|(?<!\r)\r*\u2028/g, (ends) => '\n'.repeat(ends.length));
}

export function illegalCharacter(text: string, isXml11: boolean): XmlProblem | undefined {
  const suspect = isXml11 ? SUSPECT_IN_XML_11 : SUSPECT_IN_XML_10;
  suspect.lastIndex = 0;
  while (suspect.test(text)) {
    const start = suspect.lastIndex - 1;
    const code = text.codePointAt(start) ?? 0;
    if (code <= 0xffff) {
      const escape = code > 0 && code < 0xa0 ? `, or write '&#${code};' in a document of version="1.1"` : '';
      return malformed(start, start + 1, `XML does not allow ${shownCharacter(text, start)} here. Remove it${escape}.`);
    }
    suspect.lastIndex++;
  }
  return undefined;
}

/** The first `]]>` in character data. */
export function strayCdataEnd(text: string, tags: TagList, other: OtherMarkup): XmlProblem | undefined {
  for (let start = text.indexOf(']]>'); start >= 0; start = text.indexOf(']]>', start + 3)) {
    const tag = lastAtMost(tags.count, (each) => tags.start(each), start);
    if ((tag < 0 || start >= tags.end(tag)) && !other.spanAt(start)) {
      return malformed(start, start + 3, `']]>' can only end a CDATA section. In text, write ']]&gt;'.`);
    }
  }
  return undefined;
}
