import { indentAt } from '../../base/search.js';
import { SINGLE_QUOTE } from '../../xml/char-codes.js';
import { Role } from '../load/shape.js';
import type { LoadedDocument } from '../loaded-document.js';
import { attributeRank } from './feature-order.js';
import { insertion, type ChangeList } from './text-change.js';
import type { TextStyle } from './text-style.js';

/** The attributes that one start tag gains and loses. */
export class AttributeEdits {
  /** Values by name, not escaped. */
  readonly added = new Map<string, string>();
  readonly removed = new Set<number>();

  constructor(
    private readonly document: LoadedDocument,
    private readonly element: number,
  ) {}

  addTo(changes: ChangeList, style: TextStyle): void {
    const { tree } = this.document;
    const first = tree.firstAttribute[this.element];
    const end = tree.firstAttribute[this.element + 1];
    const kept: number[] = [];
    for (let attribute = first; attribute < end; attribute++) {
      const from = attribute;
      while (attribute < end && this.removed.has(attribute)) attribute++;
      if (attribute < end) kept.push(attribute);
      if (attribute === from) continue;
      // What stays of a wrapped line stays on that line.
      const startsLine = (each: number): boolean => indentAt(tree.text, tree.attributeStart[each]) !== undefined;
      const keepsLine = attribute < end && startsLine(from) && !startsLine(attribute);
      changes.remove(
        keepsLine
          ? { start: tree.attributeStart[from], end: tree.attributeStart[attribute] }
          : { start: this.#endOf(from > first ? from - 1 : undefined), end: this.#endOf(attribute - 1) },
      );
    }

    const { role, eClass } = this.document.shapeOf(this.element);
    const rankOf = (name: string): number => attributeRank(role === Role.Object ? eClass : undefined, name);
    for (const [name, value] of [...this.added].sort(([a], [b]) => rankOf(a) - rankOf(b))) {
      const previous = kept.findLast((attribute) => rankOf(tree.attributeName(attribute)) <= rankOf(name));
      const quote = previous !== undefined && tree.hasValue(previous) ? quoteOf(this.document, previous) : undefined;
      changes.trailing.push(insertion(this.#endOf(previous), ` ${style.attribute(name, value, quote)}`));
    }
  }

  /** After an attribute's closing quote; without one, after the element's name. */
  #endOf(attribute: number | undefined): number {
    const { tree } = this.document;
    if (attribute === undefined) return tree.nameSpan(this.element).end;
    const end = tree.valueEnd[attribute];
    return tree.hasValue(attribute) && tree.text[end] === quoteOf(this.document, attribute) ? end + 1 : end;
  }
}

export function quoteOf({ tree }: LoadedDocument, attribute: number): string {
  return tree.narrowText.bytes[tree.valueStart[attribute] - 1] === SINGLE_QUOTE ? "'" : '"';
}
