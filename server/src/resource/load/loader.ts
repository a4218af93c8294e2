import { quote } from '../../base/wording.js';
import { isUnsetValue, literalProblem, parseLiteral, printLiteral } from '../../model/literals/index.js';
import { ECORE_NS, type EClass, type EStructuralFeature } from '../../model/metamodel.js';
import { NodeBudget, NODES_PER_NAME, NODES_PER_OBJECT } from '../../xml/node-budget.js';
import { isLetterOrDigit, isShortInteger } from '../../xml/plain-words.js';
import { DOCUMENT, NONE, ROOT, type Span, type XmlTree } from '../../xml/xml-tree.js';
import { MOST_PROBLEMS, type Problem, type LocatedProblem } from '../diagnostic.js';
import type { AttributeTally, DocumentIds } from './attribute-tally.js';
import { Binder, valueSlot } from './binder.js';
import { IGNORED, type Binding, type Surroundings } from './binding.js';
import { GuessMemory } from './guess-memory.js';
import { IdEvidence } from './id-evidence.js';
import { IdTable } from './id-table.js';
import { InferredMetamodel } from './inferred-metamodel.js';
import { NamespaceScope, Special } from './namespace-scope.js';
import { ReferenceCollector } from './reference-collector.js';
import { guessReferences, type Candidate } from './reference-guesser.js';
import { Form, Handling, Role, type Content, type Shape, type ValueSlot } from './shape.js';
import { TypeFinder } from './type-finder.js';
import { wordsIn } from './written-reference.js';

export function bind(tree: XmlTree, surroundings: Surroundings): Binding {
  const loader = new Loader(tree, surroundings);
  loader.readAll();
  return loader.finish();
}

const FORMS = 4;

/** One pass over the elements. It makes no objects: those are read from the text when somebody asks. */
export class Loader {
  readonly #tree: XmlTree;
  readonly #surroundings: Surroundings;
  readonly #inferred = new InferredMetamodel();
  readonly #types: TypeFinder;
  readonly #binder: Binder;
  readonly #collector: ReferenceCollector;
  readonly #shapeIndex: Int32Array;
  readonly #xmiIds: IdTable;
  readonly #attributeIds: IdTable;
  readonly #problems: LocatedProblem[] = [];
  readonly #candidates: Candidate[] = [];
  readonly #extensions: number[] = [];
  readonly #typeIds = new Map([['', 0]]);
  readonly #textSlots = new Map<Shape, ValueSlot>();

  readonly #budget: NodeBudget;
  #hasExtensionIds = false;

  /** One that reads only some elements is told how many, and writes their shapes among those of the others. */
  constructor(
    tree: XmlTree,
    surroundings: Surroundings,
    { shapeIndex, expected }: { shapeIndex: Int32Array; expected: number } = {
      shapeIndex: new Int32Array(tree.elementCount),
      expected: tree.elementCount,
    },
  ) {
    this.#tree = tree;
    this.#surroundings = surroundings;
    this.#types = new TypeFinder(
      (namespace) => surroundings.findPackage(namespace, this.#collector.schemaLocations.get(namespace)),
      this.#inferred,
    );
    this.#binder = new Binder(this.#types, this.#inferred, surroundings.dialect);
    this.#collector = new ReferenceCollector(
      tree,
      this.#types,
      this.#report.bind(this),
      surroundings.dialect,
      expected,
    );
    this.#shapeIndex = shapeIndex;
    this.#xmiIds = new IdTable(tree, expected);
    this.#attributeIds = new IdTable(tree, expected);
    this.#budget = new NodeBudget(surroundings.mostNodes);
    this.#budget.spend(tree.elementCount + tree.attributeCount);
    const outermost = new NamespaceScope(tree, this.#budget);
    this.#binder.shape(Role.Ignored, outermost);
    this.#shapeIndex[DOCUMENT] = this.#binder.shape(Role.Wrapper, outermost).index;
  }

  get shapes(): readonly Shape[] {
    return this.#binder.shapes;
  }

  get problemCount(): number {
    return this.#problems.length;
  }

  get xmiIds(): IdTable {
    return this.#xmiIds;
  }

  get attributeIds(): IdTable {
    return this.#attributeIds;
  }

  readAll(): void {
    const tree = this.#tree;
    for (let element = DOCUMENT + 1; element < tree.elementCount;) {
      const role = this.#readElement(element);
      element = role === Role.Object || role === Role.Wrapper ? element + 1 : tree.subtreeEnd[element];
    }
    for (const extension of this.#extensions) this.#readExtension(extension);
  }

  /**
   * The elements are in order, and each has its parent among them. Only the extensions from `first` to `end` are
   * searched for IDs. In the others, an element stays an object if it was one.
   */
  readOnly(elements: readonly number[], { first, end }: { first: number; end: number }): void {
    const tree = this.#tree;
    const extensionObjects: [extension: number, element: number][] = [];
    for (const element of elements) {
      const extension = this.#extensions.at(-1) ?? NONE;
      const isInExtension = extension !== NONE && element < tree.subtreeEnd[extension];
      const isKept = isInExtension && (element < first || element >= end) && this.#shapeIndex[element] !== IGNORED;
      if (isKept) extensionObjects.push([extension, element]);
      const { role } = this.shapes[isInExtension ? IGNORED : this.#shapeIndex[tree.parent[element]]];
      if (role === Role.Object || role === Role.Wrapper) this.#readElement(element);
      else this.#shapeIndex[element] = IGNORED;
    }
    for (const [extension, element] of extensionObjects) {
      const { scope } = this.shapes[this.#shapeIndex[extension]];
      this.#shapeIndex[element] = this.#binder.extensionShape(scope, tree, element).index;
    }
    for (const extension of this.#extensions) if (extension >= first && extension < end) this.#readExtension(extension);
  }

  /** The tables must have the IDs of the whole document. */
  finish(
    xmiIds = this.#xmiIds,
    attributeIds = this.#attributeIds,
    guesses = this.#surroundings.remembersGuesses ? new GuessMemory() : undefined,
  ): Binding {
    const budget = this.#budget;
    budget.spend(this.#candidates.length + NODES_PER_NAME * this.#metamodelElementCount());
    const tallies = this.#guessReferences(xmiIds, attributeIds, guesses);
    const repeatedIds = xmiIds.duplicates.length + attributeIds.duplicates.length;
    budget.spend(NODES_PER_OBJECT * (this.#collector.references.count + repeatedIds));
    this.#collector.references.sort();
    return {
      dialect: this.#surroundings.dialect,
      shapes: this.#binder.shapes,
      shapeIndex: this.#shapeIndex,
      references: this.#collector.references,
      xmiIds,
      attributeIds,
      types: this.#types,
      inferred: this.#inferred,
      problems: this.#problems,
      tallies,
      guesses,
      hasExtensionIds: this.#hasExtensionIds,
      isLegacy: [...this.#types.packages.values()].some((found) => found?.legacy),
    };
  }

  /** Checking or using a metamodel makes objects of all its elements. */
  #metamodelElementCount(): number {
    const isEcore = this.#binder.shapes.map(
      ({ role, eClass }) => +(role === Role.Object && eClass?.ePackage.nsURI === ECORE_NS),
    );
    return isEcore[this.#shapeIndex[ROOT]] ? this.#shapeIndex.reduce((count, shape) => count + isEcore[shape], 0) : 0;
  }

  #guessReferences(xmiIds: IdTable, attributeIds: IdTable, memory: GuessMemory | undefined): AttributeTally[] {
    const tree = this.#tree;
    const { shapes } = this.#binder;
    const { dialect, isModelDocument, isProven } = this.#surroundings;
    const ids: DocumentIds = {
      count: xmiIds.size + attributeIds.size,
      *all() {
        yield* xmiIds.ids();
        yield* attributeIds.ids();
      },
      find: (id) => Math.max(xmiIds.find(id), attributeIds.find(id)),
      isXmiId: (id) => xmiIds.find(id) !== NONE,
      namesOf: (id) => [tree.localName(ids.find(id)), shapes[this.#shapeIndex[ids.find(id)]].eClass?.name ?? ''],
    };
    const words = new IdEvidence(tree, ids);
    for (const { role, feature } of shapes) if (role === Role.Reference && feature?.inferred) words.noteLink(feature);
    const guess = memory ? memory.guess.bind(memory) : guessReferences;
    const tallies = guess(tree, this.#candidates, this.#collector, {
      words,
      ids,
      namespace: [...this.#types.packages.keys()].at(0) ?? '',
      accept: (feature) => this.#acceptReference(feature),
      isProven,
      isModelDocument,
    });
    return dialect?.refersByName ? [] : tallies;
  }

  /** What a known class does not declare is a slip or an extension, and a format without XMI has rules of its own. */
  #acceptReference(feature: EStructuralFeature): boolean {
    const { name, eContainingClass: owner } = feature;
    const isAnnotationSource = name === 'source' && /annotations?$/i.test(owner.name);
    if (!owner.incomplete || isAnnotationSource || this.#surroundings.dialect?.refersByName) return false;
    this.#inferred.addKnownReference(feature);
    return true;
  }

  #readElement(element: number): Role {
    const tree = this.#tree;
    const parent = tree.parent[element];
    let content = this.#binder.shapes[this.#shapeIndex[parent]].content;
    const first = tree.firstAttribute[element];
    const last = tree.firstAttribute[element + 1];
    let scope = content.scope;
    let hasEntered = false;
    let type = NONE;
    let link = NONE;
    let form = Form.Plain;
    let isNil = false;
    let schemaLocation = NONE;
    for (let attribute = first; attribute < last; attribute++) {
      const special = scope.special(tree.attributeNameId[attribute]);
      if (special === Special.No) continue;
      if (special === Special.Type) type = attribute;
      else if (special === Special.Nil) isNil = tree.value(attribute) === 'true';
      else if (special === Special.SchemaLocation) schemaLocation = attribute;
      else if (special === Special.Href || special === Special.Idref) {
        link = attribute;
        form = special === Special.Href ? Form.Href : Form.Idref;
      } else if (special === Special.Namespace && !hasEntered) {
        // A declaration also holds for the attributes before it.
        hasEntered = true;
        scope = scope.enter(element);
        content = this.#binder.contentOf(content.eClass, scope);
        attribute = first - 1;
      }
    }
    if (schemaLocation !== NONE) this.#collector.addSchemaLocations(element, schemaLocation);
    if (parent === DOCUMENT) content = this.#enterDocumentRoot(element, content);
    if (form === Form.Href && content.isOpen && !this.#looksLikeProxy(element, link)) form = Form.Plain;
    if (isNil || (first === last && this.#holdsOnlyText(element))) form = Form.Text;

    let shape = this.#shapeFor(content, element, type, form);
    if (shape.role === Role.Ignored && content.eClass && tree.attributeValue(element, 'extender') === ECORE_NS) {
      shape = this.#binder.transparentShape(content);
    }
    if (shape.role === Role.Ignored) this.#extensions.push(element);
    this.#shapeIndex[element] = shape.index;
    if (shape.problem)
      this.#report(shape.problem, shape.problem.at === 'type' ? tree.valueSpan(type) : tree.nameSpan(element));
    if (isNil && !shape.problem && shape.feature) this.#checkNil(element, shape.feature);
    if (shape.role === Role.Object) {
      if (isNil) this.#shapeIndex[element] = IGNORED;
      else this.#readAttributes(element, shape.content);
    } else if (shape.role === Role.Reference && shape.feature) {
      const owner = this.#ownerOf(element);
      if (link === NONE) this.#collector.addList(owner, element, NONE, shape.feature, scope);
      else this.#collector.addWhole(form === Form.Href ? 'href' : 'idref', owner, element, link, shape.feature);
    } else if (shape.role === Role.Value && !isNil && content.eClass && shape.feature) {
      this.#readText(element, shape, content.eClass, shape.feature);
    }
    return this.#binder.shapes[this.#shapeIndex[element]].role;
  }

  /** What a tool keeps in an `xmi:Extension` is not checked, but the model may refer to what has an ID there. */
  #readExtension(extension: number): void {
    const tree = this.#tree;
    const { scope } = this.#binder.shapes[this.#shapeIndex[extension]];
    for (let element = extension + 1; element < tree.subtreeEnd[extension]; element++) {
      const id = tree.attribute(element, 'xmi:id');
      this.#hasExtensionIds ||= id !== NONE;
      if (id === NONE || this.#xmiIds.find(tree.value(id)) !== NONE) continue;
      const shape = this.#binder.extensionShape(scope, tree, element);
      this.#shapeIndex[element] = shape.index;
      this.#xmiIds.add(element, id);
    }
  }

  /** The element of the object that this element gives a value to. */
  #ownerOf(element: number): number {
    let owner = this.#tree.parent[element];
    while (this.#binder.shapes[this.#shapeIndex[owner]].role === Role.Wrapper) owner = this.#tree.parent[owner];
    return owner;
  }

  #enterDocumentRoot(root: number, content: Content): Content {
    const eClass = this.#binder.documentRootFor(content.scope.qualify(this.#tree.name(root)));
    if (!eClass) return content;
    const shape = this.#binder.shape(Role.Object, content.scope, eClass);
    this.#shapeIndex[DOCUMENT] = shape.index;
    return shape.content;
  }

  /** Without a metamodel, `<a href="page.html">text</a>` must not pass for a reference. */
  #looksLikeProxy(element: number, href: number): boolean {
    const tree = this.#tree;
    if (this.#surroundings.dialect?.refersByName) return false;
    return tree.value(href).includes('#') && tree.textOf(element).trim() === '' && !/\.html?#/.test(tree.value(href));
  }

  #holdsOnlyText(element: number): boolean {
    const tree = this.#tree;
    if (tree.subtreeEnd[element] !== element + 1 || tree.endTagStart[element] <= tree.startTagEnd[element])
      return false;
    const first = tree.narrowSource.bytes[tree.startTagEnd[element]];
    return isLetterOrDigit(first) || tree.textOf(element).trim() !== '';
  }

  #shapeFor(content: Content, element: number, type: number, form: Form): Shape {
    const tree = this.#tree;
    const typeName = type === NONE ? '' : tree.decodeRecurring(tree.valueStart[type], tree.valueEnd[type]);
    let typeId = type === NONE ? 0 : this.#typeIds.get(typeName);
    if (typeId === undefined) this.#typeIds.set(typeName, (typeId = this.#typeIds.size));
    const key = (typeId * tree.names.length + tree.nameId[element]) * FORMS + form;
    const shapes = (content.children ??= new Map<number, Shape>());
    let shape = shapes.get(key);
    if (!shape) shapes.set(key, (shape = this.#binder.elementShape(content, tree.name(element), typeName, form)));
    return shape;
  }

  #readAttributes(element: number, content: Content): void {
    const tree = this.#tree;
    const { scope, attributes } = content;
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
      const nameId = tree.attributeNameId[attribute];
      let slot = attributes[nameId];
      if (!slot) {
        const special = scope.special(nameId);
        if (special === Special.Id) this.#xmiIds.add(element, attribute);
        if (special !== Special.No && special !== Special.Href) continue;
        slot = attributes[nameId] = this.#binder.attributeSlot(
          content as Content & { eClass: EClass },
          tree.names[nameId],
        );
      }
      if (slot.problem) this.#report(slot.problem, tree.attributeNameSpan(attribute));
      if (slot.handling !== Handling.Keep) this.#readValue(element, attribute, slot, scope);
    }
  }

  #readValue(element: number, attribute: number, slot: ValueSlot, scope: NamespaceScope): void {
    const tree = this.#tree;
    const { feature, handling } = slot;
    if (handling === Handling.Id) this.#addId(element, attribute, slot);
    else if (handling === Handling.Guess && this.#surroundings.dialect?.referenceForm?.test(tree.value(attribute))) {
      this.#inferred.addKnownReference(feature);
      this.#collector.addList(element, element, attribute, feature, scope);
    } else if (handling === Handling.Guess) this.#candidates.push({ element, attribute, feature, scope });
    else if (handling === Handling.Path) this.#collector.addPath(element, element, attribute, feature);
    else if (handling === Handling.References) {
      this.#collector.addList(element, element, attribute, feature, scope);
    }
    if (!slot.type) return;
    if (!feature.many) {
      const start = tree.valueStart[attribute];
      const end = tree.valueEnd[attribute];
      if (slot.takesIntegers && isShortInteger(tree.narrowSource.bytes, start, end)) return;
      return this.#checkLiteral(slot, tree.decodeRecurring(start, end), { start, end });
    }
    for (const word of wordsIn(tree.narrowSource, tree.valueSpan(attribute))) {
      this.#checkLiteral(slot, tree.decode(word.start, word.end), word);
    }
  }

  /** EMF knows an object by the value of its ID, so `007` is `7` where that is a number. */
  #addId(element: number, attribute: number, { feature, type }: ValueSlot): void {
    const tree = this.#tree;
    const value = type && parseLiteral(type, tree.value(attribute));
    if (isUnsetValue(feature, value ?? (feature.defaultValueLiteral && tree.value(attribute)))) return;
    if (value === undefined || typeof value === 'string') this.#attributeIds.add(element, attribute);
    else this.#attributeIds.addDecoded(element, printLiteral(type, value), tree.valueSpan(attribute));
  }

  #readText(element: number, shape: Shape, owner: EClass, feature: EStructuralFeature): void {
    const tree = this.#tree;
    if (tree.subtreeEnd[element] > element + 1 && !feature.inferred && feature.metaData.kind === undefined) {
      const message = `Feature ${quote(feature.name)} takes text, not elements. Remove them, or escape '<' as '&lt;'.`;
      return this.#report({ code: 'illegal-value', message }, tree.nameSpan(element + 1));
    }
    if (feature.inferred && this.#surroundings.dialect?.isPlainXml) return;
    let slot = this.#textSlots.get(shape);
    if (!slot) this.#textSlots.set(shape, (slot = valueSlot(owner, feature)));
    if (slot.handling === Handling.Path) this.#collector.addPath(this.#ownerOf(element), element, NONE, feature);
    if (slot.handling === Handling.Id) {
      this.#attributeIds.addDecoded(this.#ownerOf(element), tree.textOf(element), tree.textSpan(element));
    }
    if (!slot.type) return;
    const literal = tree.textOf(element);
    // An empty element stands for the default in XML Schema.
    if (literal !== '' || feature.metaData.kind === undefined) {
      this.#checkLiteral(slot, literal, literal.trim() ? tree.textSpan(element) : tree.nameSpan(element));
    }
  }

  /** EMF's lists of objects take no null. Those of an XML Schema's elements are kept in feature maps, which do. */
  #checkNil(element: number, { name, many, isReference, inferred, derived, metaData }: EStructuralFeature): void {
    if (!many || !isReference || inferred || derived || metaData.kind !== undefined) return;
    const message = `Feature ${quote(name)} is a list of objects, which cannot hold xsi:nil. Remove the element.`;
    this.#report({ code: 'illegal-value', message }, this.#tree.nameSpan(element));
  }

  #checkLiteral({ type }: ValueSlot, literal: string, span: Span): void {
    const message = type && literalProblem(type, literal);
    if (message !== undefined) this.#report({ code: 'illegal-value', message }, span);
  }

  #report({ code, message, severity }: Problem, { start, end }: Span): void {
    if (this.#problems.length <= MOST_PROBLEMS)
      this.#problems.push({ code, message, ...(severity && { severity }), start, end });
  }
}
