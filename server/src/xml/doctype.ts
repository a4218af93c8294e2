import { expandCharacterReferences, normalizeLineEnds } from './decode.js';
import { nextIndex } from '../base/search.js';

export interface Doctype {
  readonly start: number;
  /** The offset after its `>`, or -1 when it is not closed. */
  readonly end: number;
  /** Replacement texts by name. That of an external entity is empty: nothing outside the document is opened. */
  readonly entities: ReadonlyMap<string, string>;
  /** Whether entities may also be declared where we do not look: in an external subset or a parameter entity. */
  readonly isPartial: boolean;
}

const TOKEN = /<!--|<\?|<!ENTITY|<(?:!-?)?[^]|["'[\]>%]/g;
const ENTITY = /<!ENTITY\s+([^\s%"'<>]+)\s+(?:"([^"]*)"|'([^']*)')?/y;
const TERMINATORS: Readonly<Record<string, string>> = { '<!--': '-->', '"': '"', "'": "'" };

/** Finds the end of a DOCTYPE and its general entities. Other declarations are passed over. */
export function readDoctype(text: string, start: number): Doctype {
  const entities = new Map<string, string>();
  let isPartial = false;
  let inSubset = false;
  TOKEN.lastIndex = start;
  for (let match; (match = TOKEN.exec(text));) {
    const [token] = match;
    if (token[0] === '<' && !inSubset) {
      TOKEN.lastIndex = match.index + 1;
    } else if (token === '>') {
      if (!inSubset) return { start, end: TOKEN.lastIndex, entities, isPartial };
    } else if (token === '[' || token === ']') {
      inSubset = token === '[';
    } else if (token === '%') {
      isPartial = true;
    } else if (token === '<!ENTITY') {
      ENTITY.lastIndex = match.index;
      const [, name, double, single] = ENTITY.exec(text) ?? [];
      if (name !== undefined && !entities.has(name)) {
        entities.set(name, expandCharacterReferences(normalizeLineEnds(double ?? single ?? '')));
      }
    } else if (token === '<?') {
      // As saxes has it, so that both see the DOCTYPE end in one place.
      TOKEN.lastIndex = nextIndex(text, '>', nextIndex(text, '?', TOKEN.lastIndex)) + 1;
    } else if (token in TERMINATORS) {
      isPartial ||= !inSubset;
      TOKEN.lastIndex = nextIndex(text, TERMINATORS[token], TOKEN.lastIndex) + TERMINATORS[token].length;
    }
  }
  return { start, end: -1, entities, isPartial };
}
