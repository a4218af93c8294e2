// Lays a document out as EMF would save it, without losing what EMF would: comments, unknown content, dialects.
import { indentAt } from '../../base/search.js';
import { defaultValue, parseLiteral } from '../../model/literals/index.js';
import { EDataType } from '../../model/metamodel.js';
import { XMI_NS } from '../../model/namespaces.js';
import { NONE, type XmlTree } from '../../xml/xml-tree.js';
import { Special } from '../load/namespace-scope.js';
import { Role } from '../load/shape.js';
import type { LoadedDocument } from '../loaded-document.js';
import { attributeRank, featureRank } from './feature-order.js';
import { element, isDeclaration, printMarkup, sortDeclarations, xmlDeclaration } from './markup.js';
import type { Markup, MarkupElement } from './markup.js';
import { declaredPrefix } from './namespaces.js';
import { requireSound } from './pending-changes.js';
import { isEcoreStyle } from './reference-speller.js';
import { ROOT, TextStyle, wrapsLines } from './text-style.js';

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
  /** Whether EMF's own XMI resource wrote it. Other tools have their reasons to write more than is needed. */
  readonly #isPlainXmi: boolean;
  /** The resources for the OMG's versions of XMI, and for old namespaces, order features in their own way. */
  readonly #hasOwnOrder: boolean;

  constructor(document: LoadedDocument) {
    const { tree, format } = document;
    this.#document = document;
    this.#tree = tree;
    this.#style = new TextStyle(format, tree, false);
    const xmi = tree.attributeValue(ROOT, 'xmlns:xmi');
    const isStandard = xmi === XMI_NS && tree.idOfName('xmi:type') === NONE && !document.dialect?.isPlainXml;
    this.#hasOwnOrder = document.isLegacy || (xmi ?? XMI_NS) !== XMI_NS;
    this.#isPlainXmi = isStandard && !document.isLegacy && !this.#typesEverything();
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
    const needed = declarations.filter(([name]) => this.#isInUse(declaredPrefix(name)));
    return { ...root, attributes: [...(this.#isPlainXmi ? sortDeclarations(needed) : declarations), ...own] };
  }

  #attributesOf(at: number): MarkupElement['attributes'] {
    const tree = this.#tree;
    const { role, eClass } = this.#document.shapeOf(at);
    const attributes: MarkupElement['attributes'] = [];
    for (let attribute = tree.firstAttribute[at]; attribute < tree.firstAttribute[at + 1]; attribute++) {
      if (!this.#isRedundant(at, attribute)) attributes.push([tree.attributeName(attribute), tree.value(attribute)]);
    }
    if (this.#hasOwnOrder || (role === Role.Object && eClass?.incomplete)) return attributes;
    const rankOf = (name: string): number => attributeRank(role === Role.Object ? eClass : undefined, name);
    return attributes.sort(([a], [b]) => rankOf(a) - rankOf(b));
  }

  /** A type that the feature implies, or a default value. */
  #isRedundant(at: number, attribute: number): boolean {
    const document = this.#document;
    const { role, eClass, feature: holder } = document.shapeOf(at);
    if (!this.#isPlainXmi || role !== Role.Object || !eClass || eClass.incomplete) return false;
    if (attribute === document.specialAttribute(at, Special.Type)) {
      return holder?.eType?.key === eClass.key && !holder.typeParameter && holder.metaData.kind === undefined;
    }
    const feature = document.featureOfAttribute(at, attribute);
    if (!feature || feature.unsettable || feature.iD || !(feature.eType instanceof EDataType)) return false;
    return Object.is(parseLiteral(feature.eType, this.#tree.value(attribute)), defaultValue(feature));
  }

  /** What stands between the tags, if that is more than elements and layout. */
  #contentOf(at: number): string | undefined {
    const tree = this.#tree;
    const { role, eClass, scope } = this.#document.shapeOf(at);
    const written = (): string => tree.text.slice(tree.startTagEnd[at], tree.endTagStart[at]);
    if (tree.endTagStart[at] === tree.end[at]) return undefined;
    if (role === Role.Value) return written().includes('<') ? written() : this.#style.text(tree.textOf(at));
    const isLeaf = tree.subtreeEnd[at] === at + 1;
    const holdsText = eClass?.eAllStructuralFeatures.some(({ xmlName }) => xmlName === ':mixed' || xmlName === ':0');
    const hasText = tree.textRuns(at).some(({ start, end }) => /[^ \t\r\n]/.test(tree.text.slice(start, end)));
    // A blank between two elements of XHTML shows.
    const isPreserved =
      tree.attributeValue(at, 'xml:space') === 'preserve' || scope.qualify(tree.name(at)).namespace === XHTML_NS;
    return hasText || holdsText || isPreserved || (isLeaf && eClass?.inferred) ? written() : undefined;
  }

  /** In the order of the features. A comment goes with the element after it, unknown content with the one before. */
  #childrenOf(at: number, open: (child: number) => MarkupElement): Markup[] {
    const tree = this.#tree;
    const { eClass } = this.#document.shapeOf(at);
    const isOrdered = !this.#hasOwnOrder && eClass?.eAllStructuralFeatures.every(({ isFeatureMap }) => !isFeatureMap);
    const groups: { rank: number; markups: Markup[] }[] = [];
    let from = tree.startTagEnd[at];
    for (const child of tree.children(at)) {
      const { role, holder } = this.#document.shapeOf(child);
      const isKnown = isOrdered && !eClass?.incomplete && holder && !holder.inferred;
      const markups = this.#commentsIn(from, tree.start[child]);
      markups.push(role === Role.Ignored ? this.#asWritten(tree.start[child], tree.end[child]) : open(child));
      groups.push({ rank: isKnown ? featureRank(eClass, holder) : (groups.at(-1)?.rank ?? -1), markups });
      from = tree.end[child];
    }
    const ordered = groups.sort((a, b) => a.rank - b.rank).flatMap(({ markups }) => markups);
    return ordered.concat(this.#commentsIn(from, tree.endTagStart[at]));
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

  /** A prefix may also be used inside a value, so any mention counts. */
  #isInUse(prefix: string | undefined): boolean {
    return !prefix || this.#tree.text.includes(`${prefix}:`);
  }

  /** Whether every child has a type, as Capella writes them. One or two that do are chance. */
  #typesEverything(): boolean {
    const document = this.#document;
    let children = 0;
    for (let at = ROOT + 1; at < this.#tree.elementCount; at++) {
      const { role, feature } = document.shapeOf(at);
      if (role !== Role.Object || !feature) continue;
      if (document.specialAttribute(at, Special.Type) === NONE) return false;
      children++;
    }
    return children > 2 && !isEcoreStyle(document.uri) && wrapsLines(this.#tree);
  }
}
