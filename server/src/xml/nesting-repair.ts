import { indentAt } from '../base/search.js';
import { cutShort, malformed, shown } from './problems.js';
import { EMPTY_TAG, END_TAG, START_TAG, type TagList, UNFINISHED_TAG } from './tag-list.js';
import type { TreeBuilder } from './tree-builder.js';
import { NONE, type XmlProblem } from './xml-tree.js';

/** Where only a part of a text is scanned: the tags outside that part. */
export interface OtherTags {
  /** Whether an element of the one name has held one of the other before. */
  hasPair(parent: string, child: string): boolean;
  /** Learns which names have more or fewer end tags than start tags. */
  noteUnbalanced(names: readonly string[]): void;
}

/**
 * Nests tags that do not balance. Counting says which names are at fault: only an element of a name with too few end
 * tags is closed early, and only an end tag of a name with too many is passed over. Indentation says which of them.
 * `edit/rest-of-text.ts` must know all that these rules look at.
 */
export class NestingRepair {
  private firstProblem: XmlProblem | undefined;
  private readonly names: readonly string[];
  /** By name id: start tags less end tags, as far as no repair has made up for them yet. */
  private readonly surplus: Int32Array;
  private readonly openCount: Int32Array;
  private readonly indent: Int32Array;
  /** By start tag: the end tag that it would get if other names did not exist, or NONE. */
  private readonly partner: Int32Array;
  private readonly hasSpareEndTag: boolean;
  /** The start tags of the open elements, outermost first. */
  private readonly open: number[] = [];
  /** The pairs of a parent's and a child's name seen so far: the only hint where there is no indentation. */
  private readonly seenPairs = new Set<number>();

  constructor(
    private readonly text: string,
    private readonly tags: TagList,
    private readonly builder: TreeBuilder,
    private readonly others?: OtherTags,
  ) {
    this.names = builder.columns.names;
    this.surplus = new Int32Array(this.names.length);
    this.openCount = new Int32Array(this.names.length);
    this.indent = new Int32Array(tags.count);
    this.partner = new Int32Array(tags.count).fill(NONE);
    const waiting = this.names.map((): number[] => []);
    for (let tag = 0; tag < tags.count; tag++) {
      const nameId = tags.nameId(tag);
      this.indent[tag] = indentAt(text, tags.start(tag))?.length ?? NONE;
      if (tags.kind(tag) === END_TAG) {
        this.surplus[nameId]--;
        const startTag = waiting[nameId].pop();
        if (startTag !== undefined) this.partner[startTag] = tag;
      } else if (tags.kind(tag) !== EMPTY_TAG) {
        this.surplus[nameId]++;
        waiting[nameId].push(tag);
      }
    }
    this.hasSpareEndTag = this.surplus.some((surplus) => surplus < 0);
    others?.noteUnbalanced(this.names.filter((_, id) => this.surplus[id] !== 0));
  }

  /** Builds the tree and returns the first problem. */
  run(): XmlProblem | undefined {
    const { tags, open, text } = this;
    for (let tag = 0; tag < tags.count; tag++) {
      while (open.length > 1 && this.endsBefore(tag)) this.closeEarly(tags.start(tag));
      if (tags.kind(tag) === END_TAG) this.addEndTag(tag);
      else this.addStartTag(tag);
    }
    if (open.length > 1)
      this.firstProblem ??= this.problemAt(this.top, cutShort(`the element <${this.nameOf(this.top)}>`));
    if (open.length === 1 && !this.firstProblem) this.reportUnclosed();
    while (open.length > 0) this.close(text.length, text.length);
    return this.firstProblem;
  }

  private get top(): number {
    return this.open[this.open.length - 1];
  }

  /** Whether the innermost open element lacks its end tag, which belongs before this tag. */
  private endsBefore(tag: number): boolean {
    const { tags, indent, top } = this;
    if (this.surplus[tags.nameId(top)] <= 0) return false;
    const parent = this.open[this.open.length - 2];
    const partner = this.partner[top];
    const isEndTag = tags.kind(tag) === END_TAG;
    if (indent[parent] !== NONE && indent[top] > indent[parent]) {
      if (indent[tag] === NONE || (partner !== NONE && [NONE, indent[top]].includes(indent[partner]))) return false;
      return isEndTag ? indent[tag] < indent[top] : indent[tag] <= indent[top];
    }
    // Indentation says nothing here: go by where else the tag's name has stood.
    const isInPlace = partner !== NONE && (indent[partner] === indent[top] || indent[partner] !== indent[parent]);
    const isCutShort = this.partner[parent] === NONE && tags.nameId(parent) !== tags.nameId(top);
    if (isEndTag || isInPlace || isCutShort || this.hasSpareEndTag) return false;
    return this.hasSeen(parent, tag) && !this.hasSeen(top, tag);
  }

  private hasSeen(parent: number, child: number): boolean {
    const { names, tags, others } = this;
    if (this.seenPairs.has(this.pair(parent, child))) return true;
    return others?.hasPair(names[tags.nameId(parent)], names[tags.nameId(child)]) ?? false;
  }

  private addStartTag(tag: number): void {
    const { tags, surplus } = this;
    const nameId = tags.nameId(tag);
    const kind = tags.kind(tag);
    if (this.open.length > 0) this.seenPairs.add(this.pair(this.top, tag));
    this.builder.open(tag);
    this.open.push(tag);
    this.openCount[nameId]++;
    if (kind === START_TAG) return;
    const seemsParent = this.indent[tag] !== NONE && this.indent[tag + 1] > this.indent[tag];
    if (kind === UNFINISHED_TAG) {
      if (surplus[nameId] <= 0 || (seemsParent && (this.hasSpareEndTag || this.open.length === 1))) return;
      surplus[nameId]--;
    } else if (surplus[nameId] < 0 && seemsParent && this.nextAtIndentEnds(tag)) {
      surplus[nameId]++;
      const message = `'/>' closes <${this.nameOf(tag)}>, yet content and an end tag follow. Remove the '/'.`;
      this.report(malformed(tags.end(tag) - 2, tags.end(tag), message));
      return;
    }
    this.close(tags.end(tag), tags.end(tag));
  }

  /** Whether the next tag that is indented no further than this one is an end tag of its name, right below it. */
  private nextAtIndentEnds(tag: number): boolean {
    const { tags, indent } = this;
    let next = tag + 1;
    while (next < tags.count && (indent[next] === NONE || indent[next] > indent[tag])) next++;
    return indent[next] === indent[tag] && tags.kind(next) === END_TAG && tags.nameId(next) === tags.nameId(tag);
  }

  private addEndTag(tag: number): void {
    const { tags, surplus, top } = this;
    const nameId = tags.nameId(tag);
    const isSpare = surplus[nameId] < 0;
    if (top !== undefined && isSpare && surplus[tags.nameId(top)] > 0 && !this.liesInside(tag)) {
      surplus[nameId]++;
      surplus[tags.nameId(top)]--;
      const [found, expected] = [this.nameOf(tag), this.nameOf(top)];
      this.report(
        this.problemAt(tag, `</${found}> does not match the start tag <${expected}>. Make the names the same.`),
      );
    } else if (this.openCount[nameId] === 0 || (isSpare && (nameId !== tags.nameId(top) || this.liesInside(tag)))) {
      surplus[nameId]++;
      return this.report(
        this.problemAt(tag, `</${this.nameOf(tag)}> has no start tag. Remove it, or add the start tag.`),
      );
    } else {
      while (tags.nameId(this.top) !== nameId) this.closeEarly(tags.start(tag));
    }
    this.close(tags.start(tag), tags.end(tag));
  }

  /** Whether indentation shows that the innermost open element goes on after this end tag. */
  private liesInside(tag: number): boolean {
    const { tags, indent, top } = this;
    const next = tag + 1;
    if (indent[top] === NONE || next === tags.count) return false;
    if (indent[tag] !== NONE && indent[tag] < indent[top]) return false;
    if (tags.kind(next) !== END_TAG) return indent[next] > indent[top];
    // Where nothing is indented, an end tag in line with the start tag proves nothing.
    return indent[next] >= indent[top] && (indent[top] > 0 || indent[tag] > 0 || this.open.length === 1);
  }

  private closeEarly(offset: number): void {
    this.reportUnclosed();
    this.surplus[this.tags.nameId(this.top)]--;
    this.close(offset, offset);
  }

  private close(endTagStart: number, end: number): void {
    this.openCount[this.tags.nameId(this.top)]--;
    this.open.pop();
    this.builder.close(endTagStart, end);
  }

  private reportUnclosed(): void {
    const name = this.nameOf(this.top);
    this.report(this.problemAt(this.top, `<${name}> is not closed. Add </${name}>, or end the tag with '/>'.`));
  }

  private report(problem: XmlProblem): void {
    this.firstProblem ??= problem;
  }

  private problemAt(tag: number, message: string): XmlProblem {
    const { tags } = this;
    const start = tags.start(tag);
    const end = tags.kind(tag) === END_TAG ? tags.end(tag) : start + 1 + this.names[tags.nameId(tag)].length;
    return malformed(start, end, message);
  }

  private nameOf(tag: number): string {
    return shown(this.names[this.tags.nameId(tag)]);
  }

  private pair(parent: number, child: number): number {
    return this.tags.nameId(parent) * this.names.length + this.tags.nameId(child);
  }
}
