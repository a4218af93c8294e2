import { memoize } from '../../base/groups.js';
import type { OtherTags } from '../nesting-repair.js';
import { DEFAULT_XML_LIMITS, type XmlLimits } from '../scanner.js';
import { NONE, ROOT, type Span, type XmlTree } from '../xml-tree.js';
import { firstElementFrom, hasEndTag, indentOf } from './tags.js';

/** An unclosed section reaches to its terminator, however far off that is. */
const SECTIONS = [
  ['<!--', '--'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
];
const OPENS_VALUE = /[ \t\r\n][\w:.-]+=$/;
const MAY_FOLLOW_VALUE = /^(?:\s*\/?>|\s+[^\s=<>]+\s*=|\s*\/?$|\s+[^\s=<>]+\s*$)/;
const QUOTE_CONTEXT = 256;

/** The well-formed text outside a window. Damage inside is read by looking around, and this says what that would see. */
export class RestOfText implements OtherTags {
  #unbalancedNames: readonly string[] | undefined;

  constructor(
    private readonly tree: XmlTree,
    private readonly window: Span,
    private readonly limits: XmlLimits,
  ) {}

  noteUnbalanced(names: readonly string[]): void {
    this.#unbalancedNames = names;
  }

  hasPair(parent: string, child: string): boolean {
    return this.#childrenOf(parent).has(this.tree.idOfName(child));
  }

  /** Whether the damage in the window's new text would be read no differently if all this were there too. */
  leavesAlone(body: string): boolean {
    const names = this.#unbalancedNames;
    // A tag that is left open makes all later ones count as deeper.
    if (names && this.limits.depth < DEFAULT_XML_LIMITS.depth) return false;
    return (
      SECTIONS.every(([opener, terminator]) => !body.includes(opener) || this.#next(terminator) === NONE) &&
      ['"', "'"].every((quote) => !body.includes(quote) || !this.#mayCloseValue(this.#next(quote))) &&
      (names ?? []).every((name) => this.#isIndentedWell(name))
    );
  }

  /** The name ids that occur before the window in elements of this name. */
  readonly #childrenOf = memoize((name: string): Set<number> => {
    const { nameId, parent } = this.tree;
    const id = this.tree.idOfName(name);
    const children = new Set<number>();
    for (let element = firstElementFrom(this.tree, this.window.start) - 1; element > ROOT; element--) {
      if (nameId[parent[element]] === id) children.add(nameId[element]);
    }
    return children;
  });

  #next(sought: string): number {
    const { bytes, length } = this.tree.narrowSource;
    return bytes.subarray(0, length).indexOf(sought, this.window.end, 'latin1');
  }

  #mayCloseValue(quote: number): boolean {
    if (quote === NONE) return false;
    const source = this.tree.narrowSource;
    if (OPENS_VALUE.test(source.slice(Math.max(quote - QUOTE_CONTEXT, this.window.end), quote))) return false;
    return MAY_FOLLOW_VALUE.test(source.slice(quote + 1, quote + QUOTE_CONTEXT));
  }

  /** Whether `NestingRepair` would blame no element of this name before the window. */
  #isIndentedWell(name: string): boolean {
    const { tree, window } = this;
    const id = tree.idOfName(name);
    const first = firstElementFrom(tree, window.start);
    for (let element = ROOT + 1; element < first; element++) {
      if (tree.nameId[element] !== id) continue;
      if (!(tree.end[element] > window.start ? this.#holdsItsChildren(element) : this.#endsClearly(element)))
        return false;
    }
    return true;
  }

  #holdsItsChildren(element: number): boolean {
    const { tree } = this;
    const [indent, outer] = [element, tree.parent[element]].map((each) => indentOf(tree, tree.start[each]));
    const isInside = (child: number): boolean => {
      const inner = tree.start[child] < this.window.start ? indentOf(tree, tree.start[child]) : NONE;
      return inner === NONE || inner > indent;
    };
    return outer !== NONE && indent > outer && tree.children(element).every(isInside);
  }

  #endsClearly(element: number): boolean {
    const { tree } = this;
    const indent = indentOf(tree, tree.start[element]);
    const last = hasEndTag(tree, element) ? indentOf(tree, tree.endTagStart[element]) : indent;
    if (last !== indent && (last !== NONE || indentOf(tree, tree.start[tree.parent[element]]) === NONE)) return false;
    if (indent === NONE) return true;
    const isLastChild = tree.subtreeEnd[element] === tree.subtreeEnd[tree.parent[element]];
    const next = isLastChild ? tree.endTagStart[tree.parent[element]] : tree.start[tree.subtreeEnd[element]];
    const following = indentOf(tree, next);
    return isLastChild ? following < indent || indent === 0 : following <= indent;
  }
}
