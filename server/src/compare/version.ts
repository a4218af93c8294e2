import { memoize } from '../base/groups.js';
import { LABEL_ATTRIBUTES } from '../model/identifiers.js';
import { documentOf } from '../resource/document-objects.js';
import { elementByPlainId } from '../resource/link/plain-target.js';
import type { ReferenceList } from '../resource/load/reference-list.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { SLASH } from '../xml/char-codes.js';
import { decodeValue } from '../xml/decode.js';
import { NONE, type Span, type XmlTree } from '../xml/xml-tree.js';

const NOT_RESOLVED_YET = -2;

/** One text of a document, with what a comparison asks of its elements. No question loads another model. */
export class Version {
  readonly document: LoadedDocument;
  readonly tree: XmlTree;
  readonly references: ReferenceList;
  readonly #targets: Int32Array;
  readonly #repeatedIds: ReadonlySet<string>;
  #keys: (string | null | undefined)[] | undefined;
  readonly #isOwnFile = memoize((part: string) => {
    const { uri, dialect } = this.document;
    if (dialect?.search?.covers(part, undefined)) return true;
    return part.endsWith(uri.lastSegment ?? '') && this.document.links.locate(part).uri.equals(uri);
  });

  constructor(document: LoadedDocument) {
    const { xmiIds, attributeIds, references } = document.binding;
    this.document = document;
    this.tree = document.tree;
    this.references = references;
    this.#targets = new Int32Array(references.count).fill(NOT_RESOLVED_YET);
    this.#repeatedIds = new Set([...xmiIds.duplicates, ...attributeIds.duplicates].map(({ id }) => id));
  }

  slice({ start, end }: Span): string {
    return this.tree.text.slice(start, end);
  }

  /** The element with all that is in it. */
  markupOf(element: number): string {
    const { text, start, end } = this.tree;
    return text.slice(start[element], end[element]);
  }

  idOf(element: number): string | undefined {
    const attribute = this.#idAttributeOf(element);
    return attribute === NONE ? undefined : this.#valueOf(attribute);
  }

  /** NONE unless exactly one element has the ID. */
  elementById(id: string): number {
    if (this.#repeatedIds.has(id)) return NONE;
    const { xmiIds, attributeIds } = this.document.binding;
    const element = xmiIds.find(id);
    return element === NONE ? attributeIds.find(id) : element;
  }

  /** The element with the ID that an element of another version has, if that is unique in both. Else NONE. */
  elementWithIdOf(other: Version, element: number): number {
    const attribute = other.#idAttributeOf(element);
    if (attribute === NONE) return NONE;
    const { narrowSource, valueStart, valueEnd } = other.tree;
    const isQuick = this.#repeatedIds.size + other.#repeatedIds.size === 0;
    const found = isQuick
      ? elementByPlainId(this.document, narrowSource, valueStart[attribute], valueEnd[attribute])
      : NONE;
    if (found !== NONE) return found;
    const id = other.#valueOf(attribute);
    return other.elementById(id) === element ? this.elementById(id) : NONE;
  }

  /** Without its package, whose namespace may change from one version to the next. */
  classNameOf(element: number): string {
    return this.document.shapeOf(element).eClass?.name ?? '';
  }

  /** The attributes that tell the element from its siblings: its keys, else its name. */
  #keyAttributesOf(element: number): number[] {
    const keys = this.document.shapeOf(element).holder?.eKeys ?? [];
    if (keys.length > 0) return keys.map((key) => this.document.attributeOf(element, key)).filter((at) => at !== NONE);
    for (const name of this.document.dialect?.namingReferences ?? []) {
      if (this.tree.attribute(element, name) !== NONE) return [this.tree.attribute(element, name)];
    }
    for (const name of LABEL_ATTRIBUTES) {
      const attribute = this.tree.attribute(element, name);
      if (attribute !== NONE && !this.document.featureOfAttribute(element, attribute)?.isReference) return [attribute];
    }
    return [];
  }

  keyOf(element: number): string | undefined {
    const keys = (this.#keys ??= new Array<string | null | undefined>(this.tree.elementCount));
    if (keys[element] === undefined) {
      const values = this.#keyAttributesOf(element).map((attribute) => {
        const value = this.#valueOf(attribute);
        const isNamingReference = this.document.dialect?.namingReferences?.includes(this.tree.attributeName(attribute));
        return isNamingReference ? value.slice(value.lastIndexOf('/') + 1) : value;
      });
      keys[element] = values.length > 1 ? values.join('\0') : (values.at(0) ?? null);
    }
    return keys[element] ?? undefined;
  }

  /** The numbers of the references that start within the span. */
  ordinalsIn({ start, end }: Span): number[] {
    const { references } = this;
    const ordinals: number[] = [];
    for (let at = references.firstFrom(start); at < references.count && references.start(at) < end; at++)
      ordinals.push(at);
    return ordinals;
  }

  /** Whether the reference is a path within this document, which means something else in another version. */
  isOwnPath(ordinal: number): boolean {
    return this.tree.narrowSource.bytes[this.references.fragmentStart(ordinal)] === SLASH && this.isOwn(ordinal);
  }

  /** Whether the reference is to be looked up in this document. */
  isOwn(ordinal: number): boolean {
    const { references } = this;
    if (references.fragmentStart(ordinal) === NONE) return false;
    const start = references.start(ordinal);
    const hash = references.hash(ordinal);
    return hash <= start || this.#isOwnFile(this.tree.decodeRecurring(start, hash));
  }

  fragmentOf(ordinal: number): string {
    return this.tree.decode(this.references.fragmentStart(ordinal), this.references.end(ordinal));
  }

  /** The element that a reference leads to. NONE if it dangles or leaves the document. */
  targetOf(ordinal: number): number {
    const { references } = this;
    if (this.#targets[ordinal] === NOT_RESOLVED_YET) {
      const start = references.fragmentStart(ordinal);
      this.#targets[ordinal] = this.isOwn(ordinal) ? this.elementNamedIn(start, references.end(ordinal)) : NONE;
    }
    return this.#targets[ordinal];
  }

  /**
   * A value in a form that two versions can compare. A reference within the document becomes what `nameOf` calls its
   * target; any other stays text, less the type name before it.
   */
  meaningOf(value: Span, nameOf: (element: number) => string | number): string {
    const ordinals = this.ordinalsIn(value);
    if (ordinals.length === 0) return this.tree.decode(value.start, value.end);
    const meanings = ordinals.map((ordinal) => {
      const target = this.targetOf(ordinal);
      if (target !== NONE) return `\0${nameOf(target)}`;
      return this.tree.decode(this.references.start(ordinal), this.references.end(ordinal));
    });
    return meanings.join(' ');
  }

  /** Whether the element has text of its own that is more than white space. */
  hasText(element: number): boolean {
    const { tree } = this;
    const { narrowSource, startTagEnd, endTagStart, start, end, subtreeEnd } = tree;
    let at = startTagEnd[element];
    for (let child = element + 1; child < subtreeEnd[element]; child = subtreeEnd[child]) {
      if (narrowSource.skipSpace(at) < start[child]) break;
      at = end[child];
    }
    return narrowSource.skipSpace(at) < endTagStart[element] && tree.textOf(element).trim() !== '';
  }

  /** Like `meaningOf`, for an element's own text. White space between children is no text. */
  meaningOfText(element: number, nameOf: (element: number) => string | number): string {
    const { tree } = this;
    if (tree.startTagEnd[element] >= tree.endTagStart[element]) return '';
    const isLeaf = tree.subtreeEnd[element] === element + 1;
    if (isLeaf && this.ordinalsIn(tree.textSpan(element)).length > 0)
      return this.meaningOf(tree.textSpan(element), nameOf);
    return this.hasText(element) || (isLeaf && !this.document.shapeOf(element).eClass) ? tree.textOf(element) : '';
  }

  /** The element of this document that the fragment between two offsets names, or NONE. */
  elementNamedIn(start: number, end: number): number {
    const { document, tree } = this;
    const element = elementByPlainId(document, tree.narrowSource, start, end);
    if (element !== NONE) return element;
    const target = document.navigator.resolve(decodeValue(tree.text.slice(start, end), tree.entities));
    return target && documentOf(target) === document && !target.eIsProxy ? target.element : NONE;
  }

  /** An ID that a tool makes of the object's name says no more than the name. */
  #idAttributeOf(element: number): number {
    return this.document.dialect?.computedIds ? NONE : this.document.idAttributeOf(element);
  }

  /** Quicker than the tree's, which copies each value so as not to keep the text alive. */
  #valueOf(attribute: number): string {
    const { text, valueStart, valueEnd, entities } = this.tree;
    return decodeValue(text.slice(valueStart[attribute], valueEnd[attribute]), entities);
  }
}
