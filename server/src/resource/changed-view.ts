import { ID_ATTRIBUTES, LIKELY_ID_ATTRIBUTE } from '../model/identifiers.js';
import { EObject, walkObjects, type FeatureMapEntry, type Value } from '../model/e-object.js';
import { isUnsetValue } from '../model/literals/index.js';
import type { EStructuralFeature } from '../model/metamodel.js';
import { documentOf } from './document-objects.js';
import { ComputedIdIndex } from './fragment/computed-ids.js';
import type { ModelView } from './fragment/navigator.js';
import type { Resource } from './resource.js';

/** The objects of a resource that its text does not describe: those that were changed, created or brought in. */
export function changedObjects(resource: Resource): Set<EObject> {
  const { origin } = resource;
  const found = new Set<EObject>();
  const addNewcomers = (objects: readonly EObject[]): void => {
    const newcomers = objects.filter((object) => (!origin || documentOf(object) !== origin) && !found.has(object));
    for (const object of walkObjects(newcomers)) found.add(object);
  };
  addNewcomers(resource.roots);
  for (const object of origin?.edits.changed?.values() ?? []) {
    if (object.eResource !== resource) continue;
    found.add(object);
    if (object.state?.values?.size) addNewcomers(object.eContents);
  }
  return found;
}

/** What an object's ID has become: the new value of whatever held the old one in its text. */
export function currentId(object: EObject, loadedId: string): string | undefined {
  if (object.source?.xmiIdOf(object.element) === loadedId) return object.xmiId;
  const rule = documentOf(object)?.dialect?.computedIds;
  const home = rule && object.eResource;
  const computed = home && new ComputedIdIndex(rule, new ChangedView(home)).idLike(loadedId, object);
  if (computed !== undefined) return computed;
  for (const [feature, values] of object.state?.values ?? []) {
    if (mayBeId(object, feature) && idIn(feature, object.loadedValues(feature)) === loadedId)
      return idIn(feature, values);
  }
  return loadedId;
}

function idIn(feature: EStructuralFeature, values: readonly Value[]): string | undefined {
  const value = values.at(-1);
  return value === undefined || typeof value === 'object' || isUnsetValue(feature, value) ? undefined : String(value);
}

function mayBeId({ eClass }: EObject, feature: EStructuralFeature): boolean {
  return feature.inferred ? LIKELY_ID_ATTRIBUTE.test(feature.name) : feature === eClass.eIDAttribute;
}

/**
 * A feature map after changes to the features that it groups. Where the writer puts a moved child among runs of text is
 * not known yet, so only a wildcard's children keep an index here. A path to any other is respelled by its own feature.
 */
function entriesOf(object: EObject, map: EStructuralFeature): readonly Value[] {
  const loaded = object.values(map) as readonly FeatureMapEntry[];
  if (!loaded.some(({ feature }) => feature && object.state?.values?.has(feature))) return loaded;
  const kept = loaded.filter(
    ({ value }) => !(value instanceof EObject) || value.eIsProxy || value.eContainer === object,
  );
  // The runs of text around a removed child become one.
  return kept
    .filter(({ feature }, index) => index === 0 || feature !== undefined || kept[index - 1].feature !== undefined)
    .map((entry) => (entry.value instanceof EObject && entry.value.eContainingFeature === map ? entry : null));
}

/** The model as it is after changes. It serves until the next one. */
export class ChangedView implements ModelView {
  readonly roots: readonly EObject[];
  readonly #resource: Resource;
  #newIds: Map<string, EObject> | undefined;
  #clash: string | undefined;
  readonly #computedIds: ComputedIdIndex | undefined;

  constructor(resource: Resource) {
    this.#resource = resource;
    this.roots = resource.contents;
    const rule = resource.origin?.dialect?.computedIds;
    this.#computedIds = rule && new ComputedIdIndex(rule, this);
  }

  /** An ID that the changes gave to a second object. */
  get clash(): string | undefined {
    this.#newIds ??= this.#collectNewIds();
    return this.#clash;
  }

  objectById(id: string): EObject | undefined {
    return this.#keptById(id) ?? (this.#newIds ??= this.#collectNewIds()).get(id) ?? this.#computedIds?.find(id);
  }

  idOf(object: EObject): string | undefined {
    const feature = object.eClass.eIDAttribute ?? object.features.find((each) => isInferredId(each, object));
    return object.xmiId ?? (feature && idIn(feature, object.values(feature)));
  }

  idInStep(segment: string): string | undefined {
    return this.#resource.origin?.dialect?.idInStep?.(segment);
  }

  values(object: EObject, feature: EStructuralFeature): readonly Value[] {
    return feature.isFeatureMap ? entriesOf(object, feature) : object.values(feature);
  }

  resolved(object: EObject): EObject {
    return object.resolved;
  }

  contents(object: EObject): readonly EObject[] {
    return object.eContents;
  }

  container(object: EObject): EObject | undefined {
    return object.eContainer;
  }

  containingFeature(object: EObject): EStructuralFeature | undefined {
    return object.eContainingFeature;
  }

  #keptById(id: string): EObject | undefined {
    const object = this.#resource.origin?.navigator.view.objectById(id);
    return object?.eResource === this.#resource && currentId(object, id) === id ? object : undefined;
  }

  #collectNewIds(): Map<string, EObject> {
    const { origin } = this.#resource;
    const ids = new Map<string, EObject>();
    const guesses = new Map<string, EObject>();
    for (const object of changedObjects(this.#resource)) {
      const isNew = !origin || documentOf(object) !== origin;
      const add = (id: string | undefined, oldId: string | undefined, isCertain: boolean): void => {
        if (!id || (id === oldId && !isNew)) return;
        if (isCertain && (this.#keptById(id) ?? ids.get(id) ?? object) !== object) this.#clash ??= id;
        (isCertain ? ids : guesses).set(id, object);
      };
      add(object.xmiId, object.source?.xmiIdOf(object.element), true);
      for (const feature of object.features.filter((each) => mayBeId(object, each))) {
        const isCertain = !feature.inferred || ID_ATTRIBUTES.has(feature.name);
        add(idIn(feature, object.values(feature)), idIn(feature, object.loadedValues(feature)), isCertain);
      }
    }
    return new Map([...guesses, ...ids]);
  }
}

function isInferredId(feature: EStructuralFeature, object: EObject): boolean {
  return feature.inferred && ID_ATTRIBUTES.has(feature.name) && object.values(feature).length > 0;
}
