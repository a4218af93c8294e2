// Lays a document out as EMF would. Its elements stay in their order, and every attribute and comment stays.
import { ROOT } from '../../xml/xml-tree.js';
import { indentAt } from '../../base/search.js';
import { XMI_NS } from '../../model/namespaces.js';
import type { XmlTree } from '../../xml/xml-tree.js';
import { Role } from '../load/shape.js';
import type { LoadedDocument } from '../loaded-document.js';
import { attributeRank } from './feature-order.js';
import { element, isDeclaration, printMarkup, sortDeclarations, xmlDeclaration } from './markup.js';
import type { Markup, MarkupElement } from './markup.js';
import { requireSound } from './pending-changes.js';
import { isEcoreStyle } from './reference-speller.js';
import { TextStyle, wrapsLines } from './text-style.js';

const XHTML_NS = 'http://www.w3.org/1999/xhtml';
const COMMENT_OR_INSTRUCTION = /<!--[^]*?-->|<\?[^]*?\?>/g;

/** Line ends and the encoding stay. Throws a `WriteError` for a damaged document. */
export function formatDocument(document: LoadedDocument): string {
  requireSound(document);
  return new Formatter(document).print();
}

class Formatter {
  readonly #document: LoadedDocument;
  readonly #tree: XmlTree;
  readonly #style: TextStyle;
  /** The resources for the OMG's versions of XMI, and for old namespaces, order features in their own way. */
  readonly #hasOwnOrder: boolean;

  constructor(document: LoadedDocument) {
    const { tree, format } = document;
    this.#document = document;
    this.#tree = tree;
    this.#style = new TextStyle(format, tree, false);
    const xmi = tree.attributeValue(ROOT, 'xmlns:xmi');
    this.#hasOwnOrder = document.isLegacy || (xmi ?? XMI_NS) !== XMI_NS;
  }

  print(): string {
    const { text, start, end } = this.#tree;
    const { lineEnd } = this.#style;
    const wraps = isEcoreStyle(this.#document.uri) || wrapsLines(this.#tree);
    const prolog = text.slice(0, start[ROOT]);
    const declaration = /^<\?xml\s/.test(prolog) ? '' : xmlDeclaration(this.#document.format.encoding) + lineEnd;
    const before = prolog.trim() === '' || /[\r\n]$/.test(prolog) ? prolog.trimStart() : prolog.trimEnd() + lineEnd;
    const after = text.slice(end[ROOT]).trim();
    const root = printMarkup(this.#rootMarkup(), this.#style, { wraps, isTop: true });
    return declaration + before + root + lineEnd + (after && after + lineEnd);
  }

  #rootMarkup(): MarkupElement {
    const pending: [number, MarkupElement][] = [];
    const open = (at: number): MarkupElement => {
      const markup = element(this.#tree.name(at), this.#attributesOf(at), this.#contentOf(at));
      if (markup.content === undefined) pending.push([at, markup]);
      return markup;
    };
    const root = open(ROOT);
    for (const [at, markup] of pending) for (const child of this.#childrenOf(at, open)) markup.children.push(child);
    const own = root.attributes.filter(([name]) => !isDeclaration(name));
    const declarations = root.attributes.filter(([name]) => isDeclaration(name));
    return { ...root, attributes: [...(this.#hasOwnOrder ? declarations : sortDeclarations(declarations)), ...own] };
  }

  #attributesOf(at: number): MarkupElement['attributes'] {
    const tree = this.#tree;
    const { role, eClass } = this.#document.shapeOf(at);
    const attributes: MarkupElement['attributes'] = [];
    for (let attribute = tree.firstAttribute[at]; attribute < tree.firstAttribute[at + 1]; attribute++) {
      attributes.push([tree.attributeName(attribute), tree.value(attribute)]);
    }
    if (this.#hasOwnOrder || (role === Role.Object && eClass?.incomplete)) return attributes;
    const rankOf = (name: string): number => attributeRank(role === Role.Object ? eClass : undefined, name);
    return attributes.sort(([a], [b]) => rankOf(a) - rankOf(b));
  }

  /** What stands between the tags, if that is more than elements and layout. */
  #contentOf(at: number): string | undefined {
    const tree = this.#tree;
    const { role, eClass, scope } = this.#document.shapeOf(at);
    const written = (): string => tree.text.slice(tree.startTagEnd[at], tree.endTagStart[at]);
    if (!tree.hasEndTag(at)) return undefined;
    if (role === Role.Value) return written().includes('<') ? written() : this.#style.text(tree.textOf(at));
    const isLeaf = tree.subtreeEnd[at] === at + 1;
    const holdsText = eClass?.eAllStructuralFeatures.some(({ xmlName }) => xmlName === ':mixed' || xmlName === ':0');
    const hasText = tree.textRuns(at).some(({ start, end }) => /[^ \t\r\n]/.test(tree.text.slice(start, end)));
    // A blank between two elements of XHTML shows.
    const isPreserved =
      tree.attributeValue(at, 'xml:space') === 'preserve' || scope.qualify(tree.name(at)).namespace === XHTML_NS;
    const mayBeMixed = eClass?.inferred && (isLeaf || this.#hasBlankBetweenTexts(at));
    return hasText || holdsText || isPreserved || mayBeMixed ? written() : undefined;
  }

  /** As in `<b>x</b> <i>y</i>`. Without a metamodel, such a blank may be part of a sentence. */
  #hasBlankBetweenTexts(at: number): boolean {
    const tree = this.#tree;
    return tree.children(at).some((child, index, children) => {
      const gap = index > 0 ? tree.text.slice(tree.end[children[index - 1]], tree.start[child]) : '';
      return /^[ \t]+$/.test(gap) && tree.textOf(child).trim() !== '';
    });
  }

  #childrenOf(at: number, open: (child: number) => MarkupElement): Markup[] {
    const tree = this.#tree;
    let from = tree.startTagEnd[at];
    const children = tree.children(at).flatMap((child) => {
      const comments = this.#commentsIn(from, tree.start[child]);
      const isIgnored = this.#document.shapeOf(child).role === Role.Ignored;
      from = tree.end[child];
      return [...comments, isIgnored ? this.#asWritten(tree.start[child], from) : open(child)];
    });
    return children.concat(this.#commentsIn(from, tree.endTagStart[at]));
  }

  #commentsIn(start: number, end: number): Markup[] {
    return [...this.#tree.text.slice(start, end).matchAll(COMMENT_OR_INSTRUCTION)].map(({ index, 0: comment }) =>
      this.#asWritten(start + index, start + index + comment.length),
    );
  }

  #asWritten(start: number, end: number): Markup {
    const { text } = this.#tree;
    return { text: text.slice(start, end), indent: indentAt(text, start) ?? '' };
  }
}
