import { codePointOf, type Entities, NO_ENTITIES, PREDEFINED, REFERENCE } from './decode.js';
import { limitExceeded, malformed, shown } from './problems.js';
import { matchEnd } from '../base/search.js';
import type { TagReader } from './tag-reader.js';
import type { XmlProblem } from './xml-tree.js';

const COMMON_REFERENCE = /&(?:lt|gt|amp|quot|apos|#x[9AD]);/y;
const ANY_REFERENCE = new RegExp(REFERENCE, 'y');
const INNER_REFERENCES = new RegExp(REFERENCE, 'g');
/** Entities within entities are expanded by recursion, which this keeps shallow. */
const DEEPEST_ENTITY = 64;

interface Expansion {
  /** The characters read to expand the entity; references count too, so that empty entities are not free. */
  readonly cost: number;
  readonly depth: number;
}

function isLegal(code: number, isXml11: boolean): boolean {
  if (code < 0x20) return isXml11 ? code > 0 : code === 0x9 || code === 0xa || code === 0xd;
  return code < 0xd800 || (code >= 0xe000 && code < 0xfffe) || (code >= 0x10000 && code <= 0x10ffff);
}

/** Whether the text starts with `&apos;`, or with a reference to a character that every XML version allows. */
export function isLegalCharacterReference(text: string): boolean {
  const name = /^&(apos|#[0-9]+|#x[0-9a-fA-F]+);/.exec(text)?.[1];
  return name !== undefined && (name === 'apos' || isLegal(codePointOf(name), false));
}

/** Checks every `&` of a text, and measures what its entities would expand to without expanding them. */
export class ReferenceCheck {
  problem: XmlProblem | undefined;
  /** The entities that are safe to expand: none, once one of them has proved circular or too large. */
  entities: Entities;
  private readonly expansions = new Map<string, Expansion | 'in progress'>();
  private cost = 0;

  constructor(
    private readonly text: string,
    private readonly reader: TagReader,
    private readonly isXml11: boolean,
    private readonly limit: number,
  ) {
    const { other } = reader;
    this.entities = other.doctype?.entities ?? NO_ENTITIES;
    for (let start = text.indexOf('&'); start >= 0; start = text.indexOf('&', start + 1)) {
      if (matchEnd(COMMON_REFERENCE, text, start) >= 0) continue;
      const markup = other.spanAt(start);
      if (!markup) this.check(start);
      // Damaged markup may yet be decoded as text, so its entities count.
      else if (reader.problem && markup.start !== other.doctype?.start) this.charge(start);
      else start = markup.end - 1;
      if (this.problem && this.entities.size === 0) break;
    }
  }

  private check(start: number): void {
    const end = matchEnd(ANY_REFERENCE, this.text, start);
    if (end < 0) {
      this.problem ??= malformed(
        start,
        start + 1,
        `A bare '&' is not allowed. For the character itself, write '&amp;'.`,
      );
      return;
    }
    const name = this.text.slice(start + 1, end - 1);
    const message = name[0] === '#' ? this.characterProblem(name) : this.entityProblem(name, start, end);
    if (message) this.problem ??= malformed(start, end, message);
  }

  private charge(start: number): void {
    const end = matchEnd(ANY_REFERENCE, this.text, start);
    if (end >= 0) this.entityProblem(this.text.slice(start + 1, end - 1), start, end);
  }

  private characterProblem(name: string): string | undefined {
    const code = codePointOf(name);
    if (isLegal(code, this.isXml11)) return undefined;
    return isLegal(code, true)
      ? `XML 1.0 does not allow the character '&${shown(name)};'. Remove it, or declare version="1.1".`
      : `'&${shown(name)};' is not a character that XML allows. Remove it.`;
  }

  private entityProblem(name: string, start: number, end: number): string | undefined {
    if (PREDEFINED.has(name)) return undefined;
    if (!this.entities.has(name)) {
      if (this.reader.other.doctype?.isPartial) return undefined;
      return `The entity '&${shown(name)};' is not declared. Write the character itself, or '&amp;' for a plain '&'.`;
    }
    const expansion = this.measure(name, 1);
    if (expansion && (this.cost += expansion.cost) <= this.limit && expansion.depth <= DEEPEST_ENTITY) return undefined;
    this.entities = NO_ENTITIES;
    if (!expansion) return `The entity '&${shown(name)};' expands without end. Break the circle in the DOCTYPE.`;
    const message =
      expansion.depth > DEEPEST_ENTITY
        ? `Entities are nested more than ${DEEPEST_ENTITY} deep here, so none was expanded. Flatten them in the DOCTYPE.`
        : `Entities expand to more than ${this.limit} characters by here, so none was expanded. ` +
          `If you trust the file, raise 'limits.entityCharacters' in emf.config.json.`;
    this.problem = limitExceeded(start, end, message);
    return undefined;
  }

  /** Undefined for an entity that leads into a circle. */
  private measure(name: string, level: number): Expansion | undefined {
    const known = this.expansions.get(name);
    if (known) return known === 'in progress' ? undefined : known;
    const replacement = this.entities.get(name);
    if (replacement === undefined || PREDEFINED.has(name)) return { cost: 0, depth: 0 };
    if (level > DEEPEST_ENTITY) return { cost: 0, depth: 1 };
    this.expansions.set(name, 'in progress');
    const expansion = { cost: replacement.length, depth: 1 };
    for (const [, innerName] of replacement.matchAll(INNER_REFERENCES)) {
      const inner = this.measure(innerName, level + 1);
      if (!inner) return undefined;
      expansion.cost += inner.cost;
      expansion.depth = Math.max(expansion.depth, inner.depth + 1);
    }
    this.expansions.set(name, expansion);
    return expansion;
  }
}
