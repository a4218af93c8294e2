import { areEqual } from '../../base/order.js';
import { isObject } from '../../model/change/object-state.js';
import type { EObject } from '../../model/e-object.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { NONE } from '../../xml/xml-tree.js';
import { documentOf, referenceOf } from '../document-objects.js';
import { Role } from '../load/shape.js';
import type { WrittenReference } from '../load/written-reference.js';
import { hrefOf, type Link } from './link-updater.js';
import { diffLists } from './list-diff.js';
import type { Markup } from './markup.js';
import { isInline, ObjectMarkup, type Writing } from './object-markup.js';
import { EditedSubtree } from './edited-subtree.js';

/** One value as the text has it: a child object, or a proxy for a word or an `href` element. */
interface Written {
  readonly value: EObject;
  /** NONE for a word of the owner's attribute. */
  readonly child: number;
}

/** One value as it is now. It has no link if its text stands inside its owner's. */
interface Item {
  readonly value: EObject;
  readonly link?: Link;
}

/** Makes the text of a loaded object say what one of its references holds now, and where that is. */
export class ReferenceEditing {
  readonly #markup: ObjectMarkup;

  constructor(
    private readonly writing: Writing,
    private readonly subtree: EditedSubtree,
    private readonly owner: EObject,
    private readonly feature: EStructuralFeature,
  ) {
    this.#markup = new ObjectMarkup(writing);
  }

  run(): void {
    const { document, editor } = this.subtree;
    const { element } = this.owner;
    const attribute = document.attributeOf(element, this.feature);
    const words = attribute === NONE ? [] : document.referencesIn(document.tree.valueSpan(attribute));
    const inAttribute = words.map((word) => ({ value: document.objects.proxyFor(word), child: NONE }));
    const inChildren = this.#writtenChildren();
    const written = [...inAttribute, ...inChildren];
    // The end of a pair of opposites that the file leaves out stays out until it changes.
    if (written.length === 0 && areEqual(this.owner.loadedValues(this.feature), this.owner.values(this.feature)))
      return;

    const items = this.#items(written);
    const links = items.flatMap(({ link }) => link ?? []);
    const mayList = inChildren.length === 0 && (attribute !== NONE || this.feature.metaData.kind !== 'element');
    const staysLinked = attribute !== NONE && this.feature.containment && links.length === items.length;
    if (!mayList || !(staysLinked || this.#markup.listsInAttribute(this.feature, links))) {
      if (attribute !== NONE) editor.removeAttribute(attribute);
      this.#editChildren(inChildren, items);
    } else if (words.length > 0) {
      this.#editWords(attribute, inAttribute, items);
    } else if (links.length > 0) {
      const text = links.map((link) => this.#markup.word(this.feature, link)).join(' ');
      if (attribute !== NONE) editor.setValue(attribute, text);
      else editor.setAttribute(element, this.writing.namespaces.featureName(this.feature, 'attribute'), text);
    }
  }

  #writtenChildren(): Written[] {
    const { document } = this.subtree;
    const { start, end } = document.tree;
    return this.subtree.childrenOf(this.owner.element, this.feature).flatMap((child) => {
      if (document.shapeOf(child).role === Role.Object) return { value: document.objectAt(child), child };
      const references = document.referencesIn({ start: start[child], end: end[child] });
      return references.map((reference) => ({ value: document.objects.proxyFor(reference), child }));
    });
  }

  /** A target that the text already names keeps the form that it has there. */
  #items(written: readonly Written[]): Item[] {
    const [owner, feature] = [this.owner, this.feature];
    const values = feature.container && owner.state?.place ? [] : owner.values(feature).filter(isObject);
    const proxies = written.map(({ value }) => value).filter(({ reference }) => reference);
    const { items } = diffLists(proxies, targetKey, values.map(targetKey));
    return values.flatMap((held, index): Item | [] => {
      if (isInline(held, owner, feature)) return { value: held };
      const value = items[index].match ?? held;
      const link = this.writing.links.to(value);
      return link ? { value, link } : [];
    });
  }

  #editWords(attribute: number, written: readonly Written[], items: readonly Item[]): void {
    const { editor } = this.subtree;
    const diff = diffLists(
      written,
      ({ value }) => value,
      items.map(({ value }) => value),
    );
    for (const reference of diff.leaving.flatMap(({ value }) => referenceOf(value) ?? []))
      editor.removeReference(reference);
    diff.items.forEach(({ stays, before }, index) => {
      const { value, link } = items[index];
      const [reference, next] = [referenceOf(value), referenceOf(before?.value)];
      if (!link) return;
      if (stays && reference) this.#update(this.subtree, reference, link);
      else editor.addWord(attribute, this.#movedWord(value, link), (next?.qualifier ?? next)?.start);
    });
  }

  /** Only its old qualifier tells the class of a target that cannot be found. */
  #movedWord(proxy: EObject, link: Link): string {
    const { document } = this.subtree;
    const qualifier = referenceOf(proxy)?.qualifier;
    if (!qualifier || link.part === '' || documentOf(proxy) !== document) return this.#markup.word(this.feature, link);
    return `${document.tree.decode(qualifier.start, qualifier.end)} ${hrefOf(link)}`;
  }

  #editChildren(written: readonly Written[], items: readonly Item[]): void {
    const subtree = this.subtree;
    const { element } = this.owner;
    const keys = items.map(({ value, link }) => {
      const reference = referenceOf(value);
      return !link || (reference && fits(reference, link)) ? value : link;
    });
    const diff = diffLists(written, ({ value }) => value, keys);
    for (const { value, child } of diff.leaving) {
      const reference = referenceOf(value);
      if (reference) subtree.editor.removeReference(reference);
      else subtree.remove(child, value.eResource !== undefined);
    }
    const last = subtree.editor.placeFor(element, this.feature);
    diff.items.forEach(({ match, stays, before }, index) => {
      const { value, link } = items[index];
      const reference = referenceOf(value);
      if (!stays) subtree.insert(element, this.#markupOf(items[index], match), before?.child ?? last);
      else if (link && reference) this.#update(subtree, reference, link);
    });
  }

  #markupOf({ value, link }: Item, match: Written | undefined): Markup {
    if (!link) return this.#markup.object(value);
    const reference = referenceOf(value);
    if (!match || !reference || reference.form === 'word') return this.#markup.href(this.feature, link);
    const moved = new EditedSubtree(this.subtree.document, match.child, this.writing.style);
    this.#update(moved, reference, link);
    moved.finish(false);
    this.subtree.remove(match.child, true);
    return moved.markup;
  }

  #update({ document, editor }: EditedSubtree, reference: WrittenReference, link: Link): void {
    const { part, fragment = '' } = link;
    const oldPart = document.documentPartOf(reference);
    if (
      reference.form === 'word' &&
      (part === '' ? oldPart !== '' || needsHash(reference, fragment) : oldPart === '')
    ) {
      editor.setReference(reference, this.writing.links.speller.joinWord(part, fragment));
      return editor.setQualifier(reference, this.#markup.qualifier(this.feature, link));
    }
    if (part !== oldPart) editor.setDocumentPart(reference, part);
    if (link.fragment !== document.fragmentOf(reference)) editor.setFragment(reference, fragment);
  }
}

/** A target that cannot be found is known by the reference to it. */
function targetKey(value: EObject): unknown {
  const target = value.resolved;
  return target.reference ?? target;
}

function fits({ form }: WrittenReference, { part }: Link): boolean {
  return form !== 'idref' || part === '';
}

function needsHash({ hash }: WrittenReference, fragment: string): boolean {
  return hash === NONE && fragment.includes(':');
}
