import { EClass, type EStructuralFeature } from '../../model/metamodel.js';
import { NONE, type Span, type XmlTree } from '../../xml/xml-tree.js';
import type { Fault, Problem } from '../diagnostic.js';
import type { NamespaceScope } from './namespace-scope.js';
import { creationFault } from './type-faults.js';
import type { TypeFinder } from './type-finder.js';
import {
  findHash,
  splitReferenceList,
  wordsIn,
  type ReferenceForm,
  type Word,
  type WrittenReference,
} from './written-reference.js';

/** A file name with an extension, or a fragment; not `@model` or a variable's name. */
const PATH_LIKE = /^[^@\s].*\.\w+$|#./;

/** Gathers the references of one document while it loads. */
export class ReferenceCollector {
  /** By namespace; the empty string stands for no namespace. */
  readonly schemaLocations = new Map<string, string>();
  readonly #references: WrittenReference[] = [];
  readonly #tree: XmlTree;
  readonly #types: TypeFinder;
  readonly #problems: Problem[];
  #isInOrder = true;

  constructor(tree: XmlTree, types: TypeFinder, problems: Problem[]) {
    this.#tree = tree;
    this.#types = types;
    this.#problems = problems;
  }

  inTextOrder(): readonly WrittenReference[] {
    return this.#isInOrder ? this.#references : this.#references.sort((a, b) => a.start - b.start);
  }

  /** A whole attribute value, or an element's text, that is one reference. */
  addWhole(form: ReferenceForm, owner: number, element: number, attribute: number, feature: EStructuralFeature): void {
    const tree = this.#tree;
    const { start, end } = attribute === NONE ? tree.textSpan(element) : tree.valueSpan(attribute);
    const hash = findHash(tree.source, start, end);
    this.#add({ start, end, form, owner, element, attribute, feature, hash, qualifier: undefined });
  }

  addPath(owner: number, element: number, attribute: number, feature: EStructuralFeature): void {
    const path = attribute === NONE ? this.#tree.textOf(element).trim() : this.#tree.value(attribute);
    if (PATH_LIKE.test(path)) this.addWhole('path', owner, element, attribute, feature);
  }

  addList(
    owner: number,
    element: number,
    attribute: number,
    feature: EStructuralFeature,
    span: Span,
    scope: NamespaceScope,
  ): void {
    for (const word of splitReferenceList(this.#tree.source, span.start, span.end)) {
      const { start, end, hash, qualifier } = word;
      this.#add({ start, end, form: 'word', owner, element, attribute, feature, hash, qualifier });
      const fault = hash > start ? this.#proxyFault(word, feature, scope) : undefined;
      if (fault) this.#problems.push({ ...fault, start: (qualifier ?? word).start, end: (qualifier ?? word).end });
    }
  }

  addSchemaLocations(element: number, attribute: number): void {
    const tree = this.#tree;
    const words = wordsIn(tree.source, tree.valueSpan(attribute));
    if (tree.attributeName(attribute).endsWith('noNamespaceSchemaLocation')) words.unshift({ start: 0, end: 0 });
    for (let index = 1; index < words.length; index += 2) {
      const { start, end } = words[index];
      this.schemaLocations.set(tree.decode(words[index - 1].start, words[index - 1].end), tree.decode(start, end));
      const hash = findHash(tree.source, start, end);
      const form = 'schema-location';
      this.#add({
        start,
        end,
        form,
        owner: element,
        element,
        attribute,
        feature: undefined,
        hash,
        qualifier: undefined,
      });
    }
  }

  /** EMF makes a proxy for a word that leads to another document, so it needs a concrete class for it. */
  #proxyFault({ qualifier }: Word, feature: EStructuralFeature, scope: NamespaceScope): Fault | undefined {
    if (!qualifier) {
      const needsType =
        feature.eType instanceof EClass && !feature.typeParameter && feature.metaData.kind === undefined;
      return needsType ? creationFault(feature.eType, feature, false) : undefined;
    }
    const type = this.#types.classFor(scope.qualify(this.#tree.decode(qualifier.start, qualifier.end)));
    return type.fault ?? creationFault(type.eClass, feature, true);
  }

  #add(reference: WrittenReference): void {
    const references = this.#references;
    if (references.length > 0 && references[references.length - 1].start > reference.start) this.#isInOrder = false;
    references.push(reference);
  }
}
