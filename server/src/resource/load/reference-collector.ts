import type { Dialect } from '../../dialects/dialect.js';
import { EClass, type EStructuralFeature } from '../../model/metamodel.js';
import { NONE, type Span, type XmlTree } from '../../xml/xml-tree.js';
import type { Problem } from '../diagnostic.js';
import type { NamespaceScope } from './namespace-scope.js';
import { ReferenceList } from './reference-list.js';
import { creationProblem } from './type-problems.js';
import type { TypeFinder } from './type-finder.js';
import {
  findHash,
  isHashAt,
  nextMark,
  splitReferenceList,
  wordsIn,
  type ReferenceForm,
  type Word,
} from './written-reference.js';

/** A file name with an extension, or a fragment; not `@model` or a variable's name. */
const PATH_LIKE = /^[^@\s].*\.\w+$|#./;
/** What stands before a name, and the name. Some exporters put all text into CDATA sections. */
const WRITTEN_NAME = /^(\s*(?:<!\[CDATA\[)?)([^\s<\]][^<\]]*)(?:\]\]>)?$/;

type Report = (problem: Problem, span: Span) => void;

/** Gathers the references of one document while it loads. */
export class ReferenceCollector {
  /** By namespace; the empty string stands for no namespace. */
  readonly schemaLocations = new Map<string, string>();
  readonly references: ReferenceList;
  readonly #tree: XmlTree;
  readonly #types: TypeFinder;
  readonly #report: Report;
  readonly #refersByName: boolean;

  constructor(tree: XmlTree, types: TypeFinder, report: Report, dialect: Dialect | undefined, expected: number) {
    this.#refersByName = dialect?.refersByName ?? false;
    this.references = new ReferenceList(expected);
    this.#tree = tree;
    this.#types = types;
    this.#report = report;
  }

  /** A whole attribute value, or an element's text, that is one reference. */
  addWhole(form: ReferenceForm, owner: number, element: number, attribute: number, feature: EStructuralFeature): void {
    const tree = this.#tree;
    const { start, end } = attribute === NONE ? tree.textSpan(element) : tree.valueSpan(attribute);
    const hash = findHash(tree.narrowSource, start, end);
    this.references.add(form, owner, element, attribute, feature, start, end, hash);
  }

  addPath(owner: number, element: number, attribute: number, feature: EStructuralFeature): void {
    const path = attribute === NONE ? this.#tree.textOf(element).trim() : this.#tree.value(attribute);
    if (PATH_LIKE.test(path)) this.addWhole('path', owner, element, attribute, feature);
  }

  /** An attribute's value, or an element's text, that is a list of references. */
  addList(owner: number, element: number, attribute: number, feature: EStructuralFeature, scope: NamespaceScope): void {
    if (this.#refersByName && feature.inferred) return this.#addName(owner, element, attribute, feature, scope);
    const tree = this.#tree;
    const { narrowSource } = tree;
    if (attribute !== NONE) {
      // Most lists are one ID, with or without a `#` before it.
      const start = tree.valueStart[attribute];
      const end = tree.valueEnd[attribute];
      const hash = isHashAt(narrowSource, start) ? start : NONE;
      if (start < end && nextMark(narrowSource, hash === NONE ? start : start + 1, end) === end) {
        return this.references.add('word', owner, element, attribute, feature, start, end, hash);
      }
    }
    const span = attribute === NONE ? tree.textSpan(element) : tree.valueSpan(attribute);
    for (const word of splitReferenceList(narrowSource, span.start, span.end)) {
      const { start, end, hash, qualifier } = word;
      scope.budget.spend(1);
      this.references.add('word', owner, element, attribute, feature, start, end, hash, qualifier);
      const problem = hash > start ? this.#proxyProblem(word, feature, scope) : undefined;
      if (problem) this.#report(problem, qualifier ?? word);
    }
  }

  addSchemaLocations(element: number, attribute: number): void {
    const tree = this.#tree;
    const words = wordsIn(tree.narrowSource, tree.valueSpan(attribute));
    if (tree.attributeName(attribute).endsWith('noNamespaceSchemaLocation')) words.unshift({ start: 0, end: 0 });
    for (let index = 1; index < words.length; index += 2) {
      const { start, end } = words[index];
      this.schemaLocations.set(tree.decode(words[index - 1].start, words[index - 1].end), tree.decode(start, end));
      const hash = findHash(tree.narrowSource, start, end);
      this.references.add('schema-location', element, element, attribute, undefined, start, end, hash);
    }
  }

  /** A value that is one ID. The prefix of a qualified name is no part of it. */
  #addName(
    owner: number,
    element: number,
    attribute: number,
    feature: EStructuralFeature,
    scope: NamespaceScope,
  ): void {
    const tree = this.#tree;
    const span = attribute === NONE ? tree.textSpan(element) : tree.valueSpan(attribute);
    const text = tree.narrowSource.slice(span.start, span.end);
    const [, before, name] = WRITTEN_NAME.exec(text.trimEnd()) ?? [];
    if (!name) return;
    const colon = name.indexOf(':');
    const start = span.start + before.length;
    const skipped = colon > 0 && scope.prefixes.has(name.slice(0, colon)) ? colon + 1 : 0;
    this.references.add('word', owner, element, attribute, feature, start + skipped, start + name.length, NONE);
  }

  /** EMF makes a proxy for a word that leads to another document, so it needs a concrete class for it. */
  #proxyProblem({ qualifier }: Word, feature: EStructuralFeature, scope: NamespaceScope): Problem | undefined {
    if (!qualifier) {
      const needsType =
        feature.eType instanceof EClass && !feature.typeParameter && feature.metaData.kind === undefined;
      return needsType ? creationProblem(feature.eType, feature, false) : undefined;
    }
    const type = this.#types.classNamed(scope, this.#tree.decodeRecurring(qualifier.start, qualifier.end));
    return type.problem ?? creationProblem(type.eClass, feature, true);
  }
}
