import { indentAt, skipSpaceBack } from '../../base/search.js';
import { NONE, type Span, type XmlTree } from '../../xml/xml-tree.js';
import { insertion, type ChangeList } from './text-change.js';
import { startWithComments, type TextStyle } from './text-style.js';

/** The children that one element gains and loses. */
export class ChildEdits {
  /** The markup is not indented. `before` is a child, or NONE for the end. */
  readonly added: { readonly markup: string; readonly before: number }[] = [];
  /** Where each child starts, with the comments that go with it. */
  readonly removed = new Map<number, number>();

  constructor(
    private readonly tree: XmlTree,
    private readonly parent: number,
  ) {}

  /** `name` is the parent's, for an end tag that it does not have yet. */
  addTo(changes: ChangeList, style: TextStyle, name: string): void {
    const { tree, parent } = this;
    const children = tree.children(parent);
    const holes = children.flatMap((child) => this.#holeOf(child) ?? []);
    if (this.added.length === 0 && holes.length === children.length && this.#holdsOnly(holes)) {
      return changes.remove({ start: tree.startTagEnd[parent] - 1, end: tree.end[parent] }, '/>');
    }
    for (const hole of holes) changes.remove(hole);
    if (this.added.length === 0) return;

    const outer = indentAt(tree.text, tree.start[parent]);
    const inner =
      children.length > 0
        ? indentAt(tree.text, tree.start[children[0]])
        : outer === undefined || tree.textOf(parent).trim() !== ''
          ? undefined
          : outer + style.indent;
    const lineBreak = (indent: string | undefined): string => (inner === undefined ? '' : style.lineEnd + indent);
    const place = (markup: string): string => lineBreak(inner) + style.shift(markup, '', inner ?? '');
    const gapBefore = (offset: number): number => (inner === undefined ? offset : this.#gapBefore(offset));
    let last = '';
    for (const { markup, before } of this.added) {
      if (before === NONE) last += place(markup);
      else changes.trailing.push(insertion(gapBefore(startWithComments(tree, before)), place(markup)));
    }
    if (last === '') return;
    const contentEnd = tree.endTagStart[parent];
    if (contentEnd === tree.startTagEnd[parent] && tree.text.endsWith('/>', contentEnd)) {
      const text = `>${last}${lineBreak(outer)}</${name}>`;
      changes.plain.push({ start: contentEnd - 2, end: contentEnd, text });
    } else {
      const needsBreak = children.length === 0 && indentAt(tree.text, contentEnd) === undefined;
      changes.trailing.push(insertion(gapBefore(contentEnd), needsBreak ? last + lineBreak(outer) : last));
    }
  }

  /** A child that has its line to itself takes the line with it. */
  #holeOf(child: number): Span | undefined {
    const start = this.removed.get(child);
    return start === undefined ? undefined : { start: this.#gapBefore(start), end: this.tree.end[child] };
  }

  /** Before the line break that precedes an offset, if only blanks lie between them. */
  #gapBefore(offset: number): number {
    const { text } = this.tree;
    const indent = indentAt(text, offset);
    if (indent === undefined || offset === indent.length) return offset;
    const lineStart = offset - indent.length;
    return lineStart - (text.startsWith('\r\n', lineStart - 2) ? 2 : 1);
  }

  #holdsOnly(holes: readonly Span[]): boolean {
    const { text, startTagEnd, endTagStart } = this.tree;
    const parent = this.parent;
    if (holes.length === 0 || !this.tree.hasEndTag(parent)) return false;
    return [...holes, { start: endTagStart[parent] }].every(({ start }, index) => {
      const from = index === 0 ? startTagEnd[parent] : holes[index - 1].end;
      return skipSpaceBack(text, start, from) <= from;
    });
  }
}
