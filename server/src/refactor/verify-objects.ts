// After a change to a metamodel, an unchanged text may mean something else. This compares what the objects are.
import { memoizeWeakly } from '../base/groups.js';
import { quote } from '../base/wording.js';
import type { EObject } from '../model/e-object.js';
import { describeObject } from '../model/label.js';
import { defaultValue } from '../model/literals/index.js';
import { EEnum, type EClass, type EStructuralFeature } from '../model/metamodel.js';
import { documentOf } from '../resource/document-objects.js';
import { Role, type Shape } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { URI } from '../uri/uri.js';
import { NONE } from '../xml/xml-tree.js';
import { PlanRefusal } from './edit-plan.js';
import type { Rehearsal } from './rehearsal.js';
import { addressOf, uriOfAddress, type Relocation } from './relocation.js';
import { placeOf } from './verify-references.js';

/** A class, data type, feature or literal. Only one that a document declares has a definition. */
interface Declaration {
  readonly name: string;
  readonly definition?: EObject | undefined;
}

/** How the features of a class go on in its new version. */
interface ClassChange {
  readonly after: EClass;
  /** Why no object of the class survives the change, if none does. */
  readonly problem?: string;
  /** A deleted feature has no entry. */
  readonly features: ReadonlyMap<EStructuralFeature, EStructuralFeature>;
  /** The features that an object must write, as their defaults change. */
  readonly newDefaults: readonly EStructuralFeature[];
}

/** How the objects of one shape go on in another. A document has thousands of each. */
interface ShapeChange {
  readonly after: Shape;
  readonly problem: string | undefined;
  readonly newDefaults: ClassChange['newDefaults'];
  readonly features: ClassChange['features'];
  /** By name id, the declared features that attributes set, and what each becomes. Lasting references are left out. */
  readonly attributes: readonly ({ feature: EStructuralFeature; next: EStructuralFeature | undefined } | undefined)[];
}

export class ObjectComparison {
  readonly #classes = new WeakMap<EClass, ClassChange>();
  /** Where a declaration of today should be afterwards. Undefined if it is deleted. */
  readonly #plannedKey = memoizeWeakly((declaration: Declaration) => keyOf(declaration, this.relocate));
  readonly #actualKey = memoizeWeakly((declaration: Declaration) => keyOf(declaration, addressOf));

  constructor(
    private readonly rehearsal: Rehearsal,
    private readonly relocate: Relocation,
  ) {}

  /** Refuses unless each object that stays keeps its class, its features and its enum values, defaults included. */
  compare(before: LoadedDocument, isRestructured: boolean): void {
    const { shapes, shapeIndex } = before.binding;
    const canChange = shapes.map(({ role, eClass }) => role === Role.Object && eClass?.definition !== undefined);
    const changes = new Array<ShapeChange | undefined>(shapes.length);
    const inPlace = isRestructured ? undefined : this.rehearsal.document(before.uri);
    for (let element = 0; element < shapeIndex.length; element++) {
      const shape = shapeIndex[element];
      if (!canChange[shape]) continue;
      const moved = inPlace ? undefined : this.#placeAfter(before, element);
      const after = inPlace ?? moved?.document;
      if (!after) continue;
      const newElement = moved?.element ?? element;
      let change = changes[shape];
      if (change?.after !== after.shapeOf(newElement))
        change = changes[shape] = this.#compareShapes(shapes[shape], after.shapeOf(newElement));
      const problem = change.problem ?? this.#problemOf(before, element, after, newElement, change);
      if (problem === undefined) continue;
      const place = placeOf(before, before.tree.start[element]);
      throw new PlanRefusal(`${describeObject(before.objectAt(element))} at ${place} ${problem}`);
    }
  }

  #placeAfter(before: LoadedDocument, element: number): { document: LoadedDocument; element: number } | undefined {
    const address = this.relocate(before, element);
    if (address === undefined) return undefined;
    const uri = uriOfAddress(address);
    const document = this.rehearsal.document(uri === before.uri.toString() ? before.uri : URI.createURI(uri));
    return { document, element: Number(address.slice(uri.length)) };
  }

  #compareShapes(before: Shape, after: Shape): ShapeChange {
    if (!before.eClass || !after.eClass || after.role !== Role.Object)
      return { after, problem: 'would no longer be read.', newDefaults: [], features: new Map(), attributes: [] };
    const { problem, features, newDefaults } = this.#changeOf(before.eClass, after.eClass);
    // An extracted or inlined object has a container on one side only.
    const { feature: list } = before;
    const leavesList = list?.definition && after.feature && !this.#isSame(list, after.feature);
    const attributes = before.content.attributes.map((slot) => {
      const feature = slot?.feature;
      const next = feature && features.get(feature);
      return feature?.definition && !(next && feature.isReference) ? { feature, next } : undefined;
    });
    return { after, problem: problem ?? (leavesList ? losing(list) : undefined), newDefaults, features, attributes };
  }

  #problemOf(
    before: LoadedDocument,
    element: number,
    after: LoadedDocument,
    newElement: number,
    { newDefaults, attributes, features }: ShapeChange,
  ): string | undefined {
    for (const feature of newDefaults) {
      if (before.objectAt(element).values(feature).length > 0) continue;
      const value = quote(String(defaultValue(feature)));
      return `leaves ${quote(feature.name)} at its default, ${value}, and would get another value. Set it first.`;
    }

    const { tree } = before;
    for (let attribute = tree.firstAttribute[element]; attribute < tree.firstAttribute[element + 1]; attribute++) {
      const change = attributes[tree.attributeNameId[attribute]];
      if (!change) continue;
      const { feature, next } = change;
      const twin = next ? after.attributeOf(newElement, next) : NONE;
      if (!next || twin === NONE) return losing(feature);
      if (
        feature.eType instanceof EEnum &&
        !this.#isSameValue(feature, tree.shortValue(attribute), next, after.tree.shortValue(twin))
      )
        return losing(feature);
    }
    return this.#problemInChildren(before, element, after, newElement, features);
  }

  /** For the values and references that are written as elements. */
  #problemInChildren(
    before: LoadedDocument,
    element: number,
    after: LoadedDocument,
    newElement: number,
    features: ClassChange['features'],
  ): string | undefined {
    const { tree } = before;
    let twin = newElement + 1;
    const end = after.tree.subtreeEnd[newElement];
    for (let child = element + 1; child < tree.subtreeEnd[element]; child = tree.subtreeEnd[child]) {
      const { role, feature, holder } = before.shapeOf(child);
      if (role === Role.Object || !feature?.definition) continue;
      if (holder?.definition && !features.has(holder)) return losing(holder);
      if (role !== Role.Value) continue;
      const isDeclaredValue = (at: number): boolean =>
        after.shapeOf(at).role === Role.Value && !!after.shapeOf(at).feature?.definition;
      while (twin < end && !isDeclaredValue(twin)) twin = after.tree.subtreeEnd[twin];
      const next = twin < end ? after.shapeOf(twin).feature : undefined;
      if (!next || !this.#isSame(feature, next)) return losing(feature);
      if (
        feature.eType instanceof EEnum &&
        !this.#isSameValue(feature, tree.textOf(child), next, after.tree.textOf(twin))
      )
        return losing(feature);
      twin = after.tree.subtreeEnd[twin];
    }
    return undefined;
  }

  #changeOf(before: EClass, after: EClass): ClassChange {
    let change = this.#classes.get(before);
    if (change?.after !== after) this.#classes.set(before, (change = this.#compareClasses(before, after)));
    return change;
  }

  #compareClasses(before: EClass, after: EClass): ClassChange {
    const features = new Map<EStructuralFeature, EStructuralFeature>();
    const newDefaults: EStructuralFeature[] = [];
    const failing = (problem: string): ClassChange => ({ after, problem, features, newDefaults });
    if (after.inferred || !this.#isSame(before, after)) return failing('would lose its class.');
    const superTypes = new Set(after.eAllSuperTypes.map((type) => this.#actualKey(type)));
    const lost = before.eAllSuperTypes.find((type) => {
      const key = this.#plannedKey(type);
      return key !== undefined && !superTypes.has(key);
    });
    if (lost) return failing(`would no longer be a ${lost.name}.`);
    const [id, newId] = [before.eIDAttribute, after.eIDAttribute];
    if (id && this.#plannedKey(id) !== undefined && !(newId && this.#isSame(id, newId)))
      return failing(`would no longer have ${quote(id.name)} as its ID.`);

    const byKey = new Map(after.eAllStructuralFeatures.map((feature) => [this.#actualKey(feature), feature]));
    for (const feature of before.eAllStructuralFeatures) {
      const key = feature.definition && this.#plannedKey(feature);
      if (key === undefined) continue;
      const next = byKey.get(key);
      if (!next) return failing(losing(feature));
      // EMF fails on any object whose class has a feature without a type.
      if (feature.eType && !(next.eType && this.#isSame(feature.eType, next.eType)))
        return failing(
          `has the feature ${quote(feature.name)}, which would lose its type. Change or delete that feature first.`,
        );
      features.set(feature, next);
      const [was, is] = [feature, next].map((each) => String(defaultValue(each) ?? ''));
      if (!feature.derived && !feature.transient && !this.#isSameValue(feature, was, next, is))
        newDefaults.push(feature);
    }
    return { after, features, newDefaults };
  }

  /** Whether two texts stand for one value. A word that is no literal today must stay as it is. */
  #isSameValue(feature: EStructuralFeature, text: string, next: EStructuralFeature, newText: string): boolean {
    const [type, newType] = [feature.eType, next.eType];
    if (!(type instanceof EEnum && newType instanceof EEnum)) return text === newText;
    const words = feature.many ? text.split(' ') : [text];
    const newWords = feature.many ? newText.split(' ') : [newText];
    return words.every((word, index) => {
      const literal = type.eLiterals.find((each) => each.literal === word);
      const newLiteral = newType.eLiterals.find((each) => each.literal === newWords[index]);
      return literal ? newLiteral !== undefined && this.#isSame(literal, newLiteral) : word === newWords[index];
    });
  }

  #isSame(before: Declaration, after: Declaration): boolean {
    return this.#plannedKey(before) === this.#actualKey(after);
  }
}

function keyOf<A>(
  { name, definition }: Declaration,
  locate: (document: LoadedDocument, element: number) => A,
): A | string {
  const document = documentOf(definition);
  return definition && document ? locate(document, definition.element) : name;
}

function losing({ name }: EStructuralFeature): string {
  return `would lose the value of ${quote(name)}.`;
}
