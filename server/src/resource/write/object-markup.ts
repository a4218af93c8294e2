import { isObject, isSetEmpty, listingFeature } from '../../model/change/object-state.js';
import type { EObject, Value } from '../../model/e-object.js';
import { defaultValue, printLiteral } from '../../model/literals/index.js';
import { EDataType, type EStructuralFeature } from '../../model/metamodel.js';
import { documentOf } from '../document-objects.js';
import { hrefOf, type Link, type LinkUpdater } from './link-updater.js';
import { element, type Markup, type MarkupElement } from './markup.js';
import type { Namespaces } from './namespaces.js';
import { needsProxyType } from './reference-speller.js';
import type { TextStyle } from './text-style.js';

/** What the parts of the writer share while they write one resource. */
export interface Writing {
  readonly style: TextStyle;
  readonly namespaces: Namespaces;
  readonly links: LinkUpdater;
  /** Stands for the text of an object that was loaded, in its new place. */
  movedText(object: EObject): Markup;
}

/** Whether files hold the feature. XML Schema's elements are transient views of a feature map that files do hold. */
export function isStored(feature: EStructuralFeature): boolean {
  return !feature.container && !feature.isFeatureMap && (!feature.transient || feature.metaData.kind !== undefined);
}

/** Whether the value's text stands inside the owner's. */
export function isInline(value: EObject, owner: EObject, feature: EStructuralFeature): boolean {
  return feature.containment && value.eContainer === owner && listingFeature(value) === feature;
}

/** Null is `xsi:nil`. */
export function literalOf(feature: EStructuralFeature, value: Value): string | null {
  if (typeof value === 'object') return null;
  return printLiteral(feature.eType instanceof EDataType ? feature.eType : undefined, value);
}

/** The literals that EMF writes for an attribute: none for a default. */
export function literalsOf(object: EObject, feature: EStructuralFeature): (string | null)[] {
  const values = object.values(feature);
  const isDefault = !feature.many && !feature.unsettable && Object.is(values.at(-1), defaultValue(feature));
  return isDefault ? [] : values.map((value) => literalOf(feature, value));
}

/** Whether the literals can be read back from one XML attribute. */
export function fitAttribute(feature: EStructuralFeature, literals: readonly (string | null)[]): boolean {
  const isList = feature.many && !feature.inferred;
  if (!isList) return literals.length <= 1 && literals[0] !== null;
  return literals.every((literal) => literal !== null && /^\S+$/.test(literal));
}

export function prefersAttribute({ many, metaData: { kind } }: EStructuralFeature): boolean {
  return kind === 'attribute' || (kind === undefined && !many);
}

/** Writes new objects and values as EMF does. */
export class ObjectMarkup {
  constructor(private readonly writing: Writing) {}

  /** An object with all that it contains. */
  object(top: EObject): Markup {
    const pending: [EObject, MarkupElement][] = [];
    const open = (object: EObject): Markup => {
      if (documentOf(object)) return this.writing.movedText(object);
      const { name, type } = this.tagOf(object);
      const simple = object.features.find(({ metaData }) => metaData.kind === 'simple');
      const text = simple && !simple.isReference ? literalsOf(object, simple).join(' ') : '';
      const markup = element(name, type ? [type] : [], text === '' ? undefined : this.writing.style.text(text));
      if (object.xmiId !== undefined) markup.attributes.push([this.writing.namespaces.xmi('id'), object.xmiId]);
      pending.push([object, markup]);
      return markup;
    };
    const result = open(top);
    for (const [object, markup] of pending) {
      for (const feature of object.features) {
        if (!isStored(feature)) continue;
        if (object.values(feature).length === 0) this.#addEmptiness(markup, object, feature);
        else if (feature.isReference) this.#addObjects(markup, object, feature, open);
        else if (feature.metaData.kind !== 'simple') this.#addLiterals(markup, feature, literalsOf(object, feature));
      }
    }
    return result;
  }

  /** The name of an object's element where it is now, and the type attribute that it needs there. */
  tagOf(object: EObject): { name: string; type?: [string, string] } {
    const { namespaces } = this.writing;
    const { eClass } = object;
    const feature = listingFeature(object);
    if (!feature) return { name: namespaces.typeName(eClass) };
    const name = namespaces.featureName(feature, 'element');
    const isPlain = feature.eType?.key === eClass.key && !feature.typeParameter && !namespaces.typesEverything;
    if (isPlain || (eClass.inferred && eClass.ePackage.nsURI === '')) return { name };
    return { name, type: [namespaces.typeAttribute, namespaces.typeName(eClass)] };
  }

  value(feature: EStructuralFeature, literal: string | null): MarkupElement {
    const { namespaces, style } = this.writing;
    const name = namespaces.featureName(feature, 'element');
    return literal === null ? element(name, [[namespaces.xsi('nil'), 'true']]) : element(name, [], style.text(literal));
  }

  href(feature: EStructuralFeature, link: Link): MarkupElement {
    const { namespaces } = this.writing;
    const { eClass } = link;
    const isTyped = needsProxyType(feature, eClass) || (namespaces.typesEverything && eClass.ePackage.nsURI !== '');
    const markup = element(namespaces.featureName(feature, 'element'), [['href', hrefOf(link)]]);
    if (isTyped) markup.attributes.unshift([namespaces.typeAttribute, namespaces.typeName(eClass)]);
    return markup;
  }

  /** The type name that must stand before the link in a list. */
  qualifier(feature: EStructuralFeature, { part, eClass }: Link): string | undefined {
    return part !== '' && needsProxyType(feature, eClass) ? this.writing.namespaces.typeName(eClass) : undefined;
  }

  word(feature: EStructuralFeature, link: Link): string {
    const qualifier = this.qualifier(feature, link);
    return (qualifier ? `${qualifier} ` : '') + this.writing.links.speller.joinWord(link.part, link.fragment ?? '');
  }

  /** Whether the links can stand in one attribute, and do in this document. */
  listsInAttribute(feature: EStructuralFeature, links: readonly Link[]): boolean {
    const { kind } = feature.metaData;
    if (feature.containment || links.some((link) => /\s/.test(hrefOf(link)))) return false;
    return (
      kind === 'attribute' || links.every(({ part }) => part === '') || this.writing.links.speller.listsOtherDocuments
    );
  }

  #addEmptiness(markup: MarkupElement, owner: EObject, feature: EStructuralFeature): void {
    if (!isSetEmpty(owner, feature)) return;
    if (feature.many) markup.attributes.push([this.writing.namespaces.featureName(feature, 'attribute'), '']);
    else markup.children.push(this.value(feature, null));
  }

  #addLiterals(markup: MarkupElement, feature: EStructuralFeature, literals: readonly (string | null)[]): void {
    if (literals.length > 0 && prefersAttribute(feature) && fitAttribute(feature, literals)) {
      markup.attributes.push([this.writing.namespaces.featureName(feature, 'attribute'), literals.join(' ')]);
    } else {
      for (const literal of literals) markup.children.push(this.value(feature, literal));
    }
  }

  #addObjects(
    markup: MarkupElement,
    owner: EObject,
    feature: EStructuralFeature,
    open: (child: EObject) => Markup,
  ): void {
    const { links, namespaces } = this.writing;
    const values = owner.values(feature).filter(isObject);
    const items = values.flatMap<EObject | Link>((value) =>
      isInline(value, owner, feature) ? value : (links.to(value) ?? []),
    );
    const linked = items.filter(isLink);
    if (linked.length > 0 && feature.metaData.kind !== 'element' && this.listsInAttribute(feature, linked)) {
      const words = linked.map((link) => this.word(feature, link));
      markup.attributes.push([namespaces.featureName(feature, 'attribute'), words.join(' ')]);
    } else {
      for (const item of items) markup.children.push(isLink(item) ? this.href(feature, item) : open(item));
    }
  }
}

function isLink(item: EObject | Link): item is Link {
  return 'part' in item;
}
