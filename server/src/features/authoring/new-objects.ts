// The markup of a new object: its type, an ID, and what its class requires.
import { ecoreClass } from '../../model/builtin/index.js';
import type { EObject } from '../../model/e-object.js';
import { nameOf } from '../../model/ecore-objects.js';
import { literalProblem } from '../../model/literals/index.js';
import { EClass, ECORE_NS, EDataType, type EStructuralFeature } from '../../model/metamodel.js';
import { placeholderNamespace, stringType } from '../../refactor/fixes/ecore-constraints.js';
import { objectsNear, startingValues } from '../../refactor/fixes/required-features.js';
import { isInstantiable } from '../../resource/load/type-finder.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { freshId, randomId } from '../../resource/write/fresh-id.js';
import { element, type MarkupElement } from '../../resource/write/markup.js';
import type { Namespaces } from '../../resource/write/namespaces.js';
import { ReferenceSpeller } from '../../resource/write/reference-speller.js';
import type { TextStyle } from '../../resource/write/text-style.js';
import { isWritable } from '../completion/writable-features.js';

/** Required children may require others without end. */
const MOST_OBJECTS = 50;

/** Values by the names of their features. */
export type Values = Readonly<Record<string, string>>;

/** The stem, with a number if that is taken. Ecore takes names that differ in case for the same. */
export function freeName(stem: string, taken: readonly string[]): string {
  const names = new Set(taken.map((name) => name.toLowerCase()));
  let name = stem;
  for (let count = 2; names.has(name.toLowerCase()); count++) name = `${stem}${count}`;
  return name;
}

/** What Ecore's constraints ask of a new element, beyond what its class declares. */
function ecoreValues(eClass: EClass, namespaces: Namespaces, siblings: readonly EObject[]): Values {
  if (eClass.ePackage.nsURI !== ECORE_NS || !eClass.conformsTo(`${ECORE_NS}#ENamedElement`)) return {};
  const isType = eClass.conformsTo(`${ECORE_NS}#EClassifier`) || eClass.name === 'ETypeParameter';
  const name = freeName(`${isType ? 'New' : 'new'}${eClass.name.slice(1)}`, siblings.map(nameOf));
  switch (eClass.name) {
    case 'EPackage':
      return { name, nsURI: placeholderNamespace(name), nsPrefix: name };
    case 'EDataType':
      return { name, instanceClassName: 'java.lang.String' };
    case 'EAttribute':
    case 'EParameter':
      return { name, eType: stringType(namespaces) };
    case 'EReference':
      return { name, eType: `${namespaces.typeName(ecoreClass('EClass'))} ${ECORE_NS}#//EObject` };
    case 'EEnumLiteral':
      return {
        name,
        value: String(siblings.reduce((next, each) => Math.max(next, Number(each.text('value') ?? 0) + 1 || 0), 0)),
      };
    default:
      return { name };
  }
}

/** Values that differ, since a list may forbid repeats. */
function placeholders(feature: EStructuralFeature, type: EDataType): string[] {
  const numbers = Array.from({ length: Math.min(feature.lowerBound, MOST_OBJECTS) }, (_, at) => String(at + 1));
  const values = new Set([...startingValues(feature, type), ...numbers.filter((it) => !literalProblem(type, it))]);
  return [...values].slice(0, feature.lowerBound);
}

/** Writes the objects of one edit. */
export class NewObjects {
  readonly #ids = new Set<string>();
  #count = 0;
  #rootClass: EClass | undefined;

  /** `place` is the document that will hold them, and the element that they go into. A new file has none. */
  constructor(
    private readonly namespaces: Namespaces,
    private readonly style: TextStyle,
    private readonly place?: { document: LoadedDocument; parent: number },
  ) {}

  root(eClass: EClass, values: Values = {}): MarkupElement {
    this.#rootClass = eClass;
    return this.#fill(element(this.namespaces.typeName(eClass)), eClass, {
      ...ecoreValues(eClass, this.namespaces, []),
      ...values,
    });
  }

  /** Its name will differ from those of the `siblings`. */
  child(
    feature: EStructuralFeature,
    eClass: EClass,
    siblings: readonly EObject[] = [],
    values: Values = {},
  ): MarkupElement {
    const { namespaces } = this;
    const markup = element(namespaces.featureName(feature, 'element'));
    if (eClass.key !== feature.eType?.key || namespaces.typesEverything)
      markup.attributes.push([namespaces.typeAttribute, namespaces.typeName(eClass)]);
    return this.#fill(markup, eClass, { ...ecoreValues(eClass, namespaces, siblings), ...values });
  }

  #fill(markup: MarkupElement, eClass: EClass, values: Values): MarkupElement {
    const { namespaces, place } = this;
    const parentId = place?.document.objectAt(place.parent).xmiId;
    if (parentId !== undefined) markup.attributes.push([namespaces.xmi('id'), this.#freshId(parentId)]);
    this.#count++;
    for (const feature of eClass.eAllStructuralFeatures) {
      const isAttribute = isWritable(feature, 'attribute') && (feature.isReference || !feature.many);
      if (!isAttribute && !isWritable(feature, 'element')) continue;
      const type = eClass.getFeatureType(feature);
      if (feature.containment) {
        if (!(type instanceof EClass) || !isInstantiable(type) || type.key === `${ECORE_NS}#EObject`) continue;
        for (let made = 0; made < feature.lowerBound && type !== eClass && this.#count < MOST_OBJECTS; made++)
          markup.children.push(this.child(feature, type));
        continue;
      }
      const texts = Object.hasOwn(values, feature.name) ? [values[feature.name]] : this.#required(eClass, feature);
      const name = texts.length > 0 && namespaces.featureName(feature, isAttribute ? 'attribute' : 'element');
      if (name && isAttribute) markup.attributes.push([name, texts.join(' ')]);
      else if (name) markup.children.push(...texts.map((text) => element(name, [], this.style.text(text))));
    }
    return markup;
  }

  #required(eClass: EClass, feature: EStructuralFeature): string[] {
    const type = eClass.getFeatureType(feature);
    const { place } = this;
    if (feature === eClass.eIDAttribute && type instanceof EDataType) {
      const [example] = place?.document.binding.attributeIds.ids() ?? [];
      if (feature.lowerBound <= 0 && example === undefined) return [];
      if (type.instanceClassName === 'java.lang.String') return [this.#freshId(example)];
      if (!literalProblem(type, '1')) return [this.#freshNumber()];
    }
    if (feature.lowerBound <= 0) return [];
    if (type instanceof EDataType) return placeholders(feature, type);
    // Setting one end of a pair of opposites would change the object at the other.
    if (!(type instanceof EClass) || feature.eOpposite) return [];
    if (!place) return this.#count > 1 && this.#rootClass && type.isSuperTypeOf(this.#rootClass) ? ['/'] : [];
    const speller = new ReferenceSpeller(place.document);
    const parent = place.document.objectAt(place.parent);
    return [...(type.isSuperTypeOf(parent.eClass) ? [parent] : []), ...objectsNear(place.document, place.parent, type)]
      .slice(0, feature.lowerBound)
      .map((target) => speller.word(target));
  }

  /** From 1, since EMF takes a number's default, 0, for no ID. */
  #freshNumber(): string {
    const isTaken = (id: string): boolean => this.#ids.has(id) || !!this.place?.document.navigator.view.objectById(id);
    let number = 1;
    while (isTaken(String(number))) number++;
    this.#ids.add(String(number));
    return String(number);
  }

  #freshId(like: string | undefined): string {
    const id = this.place ? freshId(this.place.document, like, this.#ids) : randomId();
    this.#ids.add(id);
    return id;
  }
}
