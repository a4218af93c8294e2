import type { EStructuralFeature } from '../../model/metamodel.js';
import { NONE, ROOT, type Span, type XmlTree } from '../../xml/xml-tree.js';
import { Role } from '../load/shape.js';
import { documentSpanOf, fragmentSpanOf, isBareFragment, type WrittenReference } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';
import { AttributeEdits, quoteOf } from './attribute-edits.js';
import { ChildEdits } from './child-edits.js';
import { featureRank } from './feature-order.js';
import { nameChoiceOf } from './name-choice.js';
import { declarationName, Namespaces } from './namespaces.js';
import { ChangeList, type TextChange } from './text-change.js';
import { startWithComments, TextStyle } from './text-style.js';
import { WordEdits } from './word-edits.js';

function entry<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/**
 * Collects edits of one document and gives the smallest text changes for them, in the document's style.
 * Values go in unescaped. Edits inside something that is removed are void.
 */
export class DocumentEditor {
  readonly document: LoadedDocument;
  readonly style: TextStyle;
  readonly #tree: XmlTree;
  readonly #replacements = new Map<string, TextChange>();
  readonly #attributes = new Map<number, AttributeEdits>();
  readonly #children = new Map<number, ChildEdits>();
  /** By attribute, or by the complement of an element whose text is the list. */
  readonly #words = new Map<number, WordEdits>();
  #namespaces: Namespaces | undefined;

  constructor(document: LoadedDocument, style = new TextStyle(document.format, document.tree)) {
    this.document = document;
    this.style = style;
    this.#tree = document.tree;
  }

  /** Prefixes that are asked of it get declared on the root element. */
  get namespaces(): Namespaces {
    return (this.#namespaces ??= new Namespaces(this.#tree, nameChoiceOf(this.document)));
  }

  /** Sorted, and neither overlapping nor touching. Read it when all edits are made. */
  get changes(): TextChange[] {
    const changes = new ChangeList();
    for (const change of this.#replacements.values()) changes.plain.push(change);
    for (const [prefix, namespace] of this.#namespaces?.added ?? []) {
      this.setAttribute(ROOT, declarationName(prefix), namespace);
    }
    for (const [holder, words] of this.#words) {
      if (!words.leavesNothing) words.addTo(changes);
      else if (holder < 0) this.removeElement(~holder);
      else this.removeAttribute(holder);
    }
    for (const edits of this.#attributes.values()) edits.addTo(changes, this.style);
    for (const [parent, edits] of this.#children) edits.addTo(changes, this.style, this.#nameOf(parent));
    return changes.settle(this.#tree.narrowText);
  }

  /** Puts markup in place of a span as it is. Of two for one span, the later counts. */
  replace({ start, end }: Span, text: string): void {
    this.#replacements.set(`${start} ${end}`, { start, end, text });
  }

  /** Replaces part of an attribute's value, or with NONE, part of an element's text. */
  replaceIn(attribute: number, span: Span, value: string): void {
    this.replace(span, this.#escape(attribute, value));
  }

  setValue(attribute: number, value: string): void {
    const tree = this.#tree;
    if (!tree.hasValue(attribute)) {
      const name = tree.attributeNameSpan(attribute);
      const end = tree.text[name.end] === '=' ? name.end + 1 : name.end;
      this.replace({ start: name.start, end }, this.style.attribute(tree.attributeName(attribute), value));
    } else if (tree.value(attribute) !== value) {
      this.replaceIn(attribute, tree.valueSpan(attribute), value);
    }
  }

  /** Changes the attribute, or adds it where EMF would write it. */
  setAttribute(element: number, name: string, value: string): void {
    const attribute = this.#tree.attribute(element, name);
    if (attribute === NONE) return void this.#attributesOf(element).added.set(name, value);
    this.#attributes.get(element)?.removed.delete(attribute);
    this.setValue(attribute, value);
  }

  removeAttribute(attribute: number): void {
    this.#attributesOf(this.#tree.ownerOf(attribute)).removed.add(attribute);
  }

  renameAttribute(attribute: number, name: string): void {
    this.replace(this.#tree.attributeNameSpan(attribute), name);
  }

  /** In the start tag and the end tag. */
  renameElement(element: number, name: string): void {
    const tree = this.#tree;
    const old = tree.name(element);
    const start = tree.endTagStart[element] + '</'.length;
    this.replace(tree.nameSpan(element), name);
    if (start < tree.end[element] && tree.narrowText.slice(start, start + old.length) === old) {
      this.replace({ start, end: start + old.length }, name);
    }
  }

  /** For an element without children. */
  setText(element: number, value: string): void {
    const tree = this.#tree;
    const [start, end] = [tree.startTagEnd[element], tree.endTagStart[element]];
    if (tree.textOf(element) === value) return;
    if (start < tree.end[element]) this.replaceIn(NONE, { start, end }, value);
    else this.replace({ start: start - 2, end }, `>${this.style.text(value)}</${this.#nameOf(element)}>`);
  }

  /** `before` is where a word of the list, or its type qualifier, starts. The default is the end. */
  addWord(attribute: number, word: string, before = Infinity): void {
    this.#wordsOf(attribute).added.push({ text: this.#escape(attribute, word), before });
  }

  /** The attribute goes with its last word. */
  removeWord(attribute: number, { start }: Span): void {
    this.#wordsOf(attribute).removed.add(start);
  }

  /** Everything but the type qualifier. */
  setReference(reference: WrittenReference, text: string): void {
    this.replaceIn(reference.attribute, reference, text);
  }

  setDocumentPart(reference: WrittenReference, part: string): void {
    // Such a reference names no file, and finds its target wherever that goes.
    if (this.document.links.search?.covers(reference)) return;
    const text = isBareFragment(reference) && part !== '' ? `${part}#` : part;
    this.replaceIn(reference.attribute, documentSpanOf(reference), text);
  }

  setFragment(reference: WrittenReference, fragment: string): void {
    const span = fragmentSpanOf(reference);
    const { attribute, end } = reference;
    this.replaceIn(attribute, span ?? { start: end, end }, span ? fragment : `#${fragment}`);
  }

  /** Replaces one of the fragment's `segmentsOf`: 0 is the root's. A `?label?` stays. */
  setStep(reference: WrittenReference, index: number, segment: string): void {
    const { start, end } = fragmentSpanOf(reference) ?? reference;
    const path = this.#tree.narrowText.slice(start, end).replace(/\?[^?]*\?$/, '');
    const step = [...path.matchAll(/\/[^/]*/g)].at(index);
    if (!step) throw new RangeError(`The fragment '${path}' has no segment ${index}.`);
    const from = start + step.index;
    this.replaceIn(reference.attribute, { start: from + 1, end: from + step[0].length }, segment);
  }

  /** Sets, adds or removes the type name before a word. */
  setQualifier({ attribute, qualifier, start }: WrittenReference, typeName: string | undefined): void {
    if (qualifier && typeName !== undefined) this.replaceIn(attribute, qualifier, typeName);
    else if (qualifier) this.removeWord(attribute, qualifier);
    else if (typeName !== undefined) this.addWord(attribute, typeName, start);
  }

  /** A word with its qualifier, or the whole attribute or element that holds nothing else. */
  removeReference(reference: WrittenReference): void {
    const { form, element, owner, attribute, qualifier } = reference;
    if (form !== 'word') return element === owner ? this.removeAttribute(attribute) : this.removeElement(element);
    const { removed } = this.#wordsOf(attribute === NONE ? ~element : attribute);
    removed.add(reference.start).add((qualifier ?? reference).start);
  }

  /** `markup` is escaped, and not indented. It goes before the given child, by default last. */
  insertChild(parent: number, markup: string, before = NONE): void {
    this.#childrenOf(before === NONE ? parent : this.#tree.parent[before]).added.push({ markup, before });
  }

  /** The child before which a last value of the feature belongs, or NONE for the end. */
  placeFor(parent: number, feature: EStructuralFeature): number {
    const { document } = this;
    const { eClass } = document.shapeOf(parent);
    const children = this.#tree.children(parent);
    const isValue = (child: number): boolean =>
      document.shapeOf(child).role === Role.Wrapper
        ? this.#tree.children(child).some(isValue)
        : document.shapeOf(child).feature === feature;
    const last = children.findLastIndex(isValue);
    if (last >= 0) return children.at(last + 1) ?? NONE;
    const comesLater = (child: number): boolean => {
      const { role, holder } = document.shapeOf(child);
      return (
        role !== Role.Ignored && role !== Role.Wrapper && featureRank(eClass, holder) > featureRank(eClass, feature)
      );
    };
    return children.find(comesLater) ?? NONE;
  }

  /** With `withComments`, also the comments right above it. A parent that is left empty becomes `<a/>`. */
  removeElement(element: number, withComments = false): void {
    const tree = this.#tree;
    const start = withComments ? startWithComments(tree, element) : tree.start[element];
    this.#childrenOf(tree.parent[element]).removed.set(element, start);
  }

  #nameOf(element: number): string {
    const { start, end } = this.#tree.nameSpan(element);
    return this.#replacements.get(`${start} ${end}`)?.text ?? this.#tree.name(element);
  }

  #escape(attribute: number, value: string): string {
    const { style, document } = this;
    return attribute === NONE ? style.text(value) : style.attributeValue(value, quoteOf(document, attribute));
  }

  #attributesOf(element: number): AttributeEdits {
    return entry(this.#attributes, element, () => new AttributeEdits(this.document, element));
  }

  #childrenOf(element: number): ChildEdits {
    return entry(this.#children, element, () => new ChildEdits(this.#tree, element));
  }

  #wordsOf(holder: number): WordEdits {
    const tree = this.#tree;
    const create = (): WordEdits =>
      new WordEdits(tree.text, holder < 0 ? tree.textSpan(~holder) : tree.valueSpan(holder));
    return entry(this.#words, holder, create);
  }
}
