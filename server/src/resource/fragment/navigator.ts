import { EObject, type Value } from '../../model/e-object.js';
import { GENERIC_VIEWS, isEcore } from '../../model/ecore-objects.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { featureByXmlName } from '../xml-names.js';
import { KeyIndex } from './key-index.js';
import { NameIndex } from './name-index.js';
import { parseStep, printStep, withoutLabel, type Step } from './syntax.js';

/** One state of a model: as its text has it, or as it is after changes. */
export interface ModelView {
  readonly roots: readonly EObject[];
  objectById(id: string): EObject | undefined;
  idOf(object: EObject): string | undefined;
  /** The ID that a step stands for in the document's dialect. */
  idInStep(segment: string): string | undefined;
  values(object: EObject, feature: EStructuralFeature): readonly Value[];
  /** What a proxy stands for in this state; any other object itself. */
  resolved(object: EObject): EObject;
  contents(object: EObject): readonly EObject[];
  container(object: EObject): EObject | undefined;
  containingFeature(object: EObject): EStructuralFeature | undefined;
}

function objectIn(value: Value | undefined): EObject | undefined {
  if (value instanceof EObject) return value;
  return typeof value === 'object' && value?.value instanceof EObject ? value.value : undefined;
}

/** Without a metamodel: the elements that stand for a list are often named in the singular, or with hyphens. */
function renamedList(object: EObject, name: string): EStructuralFeature | undefined {
  if (!object.eClass.incomplete) return undefined;
  const plain = (text: string): string => text.replace(/[-_]/g, '').toLowerCase();
  const spellings = [/$/, /s$/, /es$/].map((ending) => plain(name).replace(ending, ''));
  spellings.push(plain(name).replace(/ies$/, 'y'));
  const fitting = object.features.filter(
    (each) => each.inferred && each.isReference && spellings.includes(plain(each.name)),
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** Turns fragments into objects and back. It keeps indexes, so it serves one state of the model only. */
export class FragmentNavigator<View extends ModelView = ModelView> {
  readonly view: View;
  readonly #names = new Map<EObject, NameIndex>();
  readonly #keys = new WeakMap<readonly Value[], KeyIndex>();
  readonly #positions = new WeakMap<readonly Value[], Map<EObject | undefined, number>>();
  readonly #resolvedPaths = new Map<string, EObject>();
  readonly #parents = new Map<string, EObject>();
  readonly #resolving = new Set<string>();

  constructor(view: View) {
    this.view = view;
  }

  get hasFollowedPaths(): boolean {
    return this.#resolvedPaths.size > 0;
  }

  resolve(fragment: string): EObject | undefined {
    if (!fragment.startsWith('/')) return this.view.objectById(withoutLabel(fragment));
    const known = this.#resolvedPaths.get(fragment);
    if (known) return known;
    // A step may follow a reference, and that may be the very one that is being resolved.
    if (this.#resolving.has(fragment)) return undefined;
    this.#resolving.add(fragment);
    let target: EObject | undefined;
    try {
      target = this.#follow(withoutLabel(fragment));
    } finally {
      this.#resolving.delete(fragment);
    }
    // Only a path that stays in this document holds for as long as the document does.
    if (target && target.source === this.view.roots[0].source) this.#resolvedPaths.set(fragment, target);
    return target;
  }

  /** The object that each segment leads to, up to the first that leads nowhere. */
  walk(segments: readonly string[]): EObject[] {
    const reached: EObject[] = [];
    let object = this.#root(segments[0]);
    while (object) {
      reached.push(object);
      object = reached.length < segments.length ? this.step(object, segments[reached.length]) : undefined;
    }
    return reached;
  }

  /** As EMF writes it: the object's ID if it has one of its own, else its path. */
  fragmentOf(object: EObject): string {
    const id = this.view.idOf(object);
    return id && this.resolve(id) === object ? id : this.pathOf(object);
  }

  pathOf(object: EObject): string {
    const segments: string[] = [];
    for (let container; (container = this.view.container(object)); object = container) {
      segments.push(printStep(this.stepTo(object, container)));
    }
    const { roots } = this.view;
    segments.push(roots.length > 1 ? String(this.#positionIn(roots, object)) : '', '');
    return segments.reverse().join('/');
  }

  /** The step from a container to its child: of the kind that EMF writes, unless an index is asked for. */
  stepTo(child: EObject, container: EObject, byIndex = false): Exclude<Step, { kind: 'malformed' }> {
    const named = byIndex ? undefined : this.namesIn(container).stepTo(child);
    const feature = this.view.containingFeature(child);
    if (named || !feature) return named ?? { kind: 'feature', feature: '', index: undefined };
    const values = this.view.values(container, feature);
    if (!feature.many) return { kind: 'feature', feature: feature.name, index: undefined };
    if (!byIndex && feature.eKeys.length > 0) {
      const index = this.keysIn(values);
      const keys = index.keysOf(
        child,
        feature.eKeys.map(({ name }) => name),
      );
      if (index.find(keys) === child) return { kind: 'keys', feature: feature.name, keys };
    }
    return { kind: 'feature', feature: feature.name, index: this.#positionIn(values, child) };
  }

  /** The feature that a step names. Generated code may know it by the name that files use. */
  featureOf(object: EObject, name: string): EStructuralFeature | undefined {
    const feature = object.feature(name);
    if (feature && !feature.derived) return feature;
    return featureByXmlName(object.eClass, 'element', name) ?? feature ?? renamedList(object, name);
  }

  namesIn(container: EObject): NameIndex {
    let index = this.#names.get(container);
    if (!index) this.#names.set(container, (index = new NameIndex(container, this.view)));
    return index;
  }

  /** Paths mostly differ in their last step, so the object before it is remembered too. */
  #follow(path: string): EObject | undefined {
    const slash = path.lastIndexOf('/');
    if (slash === 0) return this.#root(path.slice(1));
    const parentPath = path.slice(0, slash);
    let parent = this.#parents.get(parentPath);
    if (!parent) {
      const segments = parentPath.slice(1).split('/');
      parent = this.walk(segments).at(segments.length - 1);
      if (parent && parent.source === this.view.roots[0].source) this.#parents.set(parentPath, parent);
    }
    return parent && this.step(parent, path.slice(slash + 1));
  }

  #root(segment: string): EObject | undefined {
    if (segment.startsWith('?')) return this.view.objectById(segment.slice(1));
    return /^\d*$/.test(segment) ? this.view.roots.at(Number(segment)) : undefined;
  }

  /** The object that one segment leads to. */
  step(object: EObject, segment: string): EObject | undefined {
    const id = this.view.idInStep(segment);
    if (id !== undefined) return this.view.objectById(id);
    const step = parseStep(segment);
    if (step.kind === 'malformed') return undefined;
    if (step.kind !== 'feature' && step.kind !== 'keys') return this.namesIn(object).find(step, segment);
    const feature = this.featureOf(object, step.feature);
    if (!feature) return this.#isRootElement(object, step.feature) ? object : undefined;
    const values = this.view.values(object, feature);
    if (step.kind === 'keys') return this.keysIn(values).find(step.keys);
    if (!feature.inferred && feature.many !== (step.index !== undefined)) return undefined;
    if (values.length === 0) return this.#impliedGenericType(object, step.feature, step.index ?? 0);
    const found = this.#resolvedIn(values.at(step.index ?? -1));
    return found?.reference ? undefined : found;
  }

  /** XML Schema's document root holds the root element. Without the metamodel, the element stands for both. */
  #isRootElement(object: EObject, featureName: string): boolean {
    const { inferred, name } = object.eClass;
    return (
      inferred &&
      !this.view.container(object) &&
      /^[a-z]/.test(name) &&
      name.replace(/[-_]/g, '').toLowerCase() === featureName.toLowerCase()
    );
  }

  /** A plain `eType` implies a generic type that has no element, so its owner stands for it. */
  #impliedGenericType(object: EObject, featureName: string, index: number): EObject | undefined {
    const plain = object.feature(GENERIC_VIEWS.get(featureName) ?? '');
    return plain && isEcore(object, 'EModelElement') && index < this.view.values(object, plain).length
      ? object
      : undefined;
  }

  #resolvedIn(value: Value | undefined): EObject | undefined {
    const object = objectIn(value);
    return object && this.view.resolved(object);
  }

  /** Finds the objects of a list by their keys. */
  keysIn(values: readonly Value[]): KeyIndex {
    let index = this.#keys.get(values);
    if (!index) {
      const objects = values.flatMap((value) => this.#resolvedIn(value) ?? []);
      index = new KeyIndex(objects, this.view);
      // Another document may change while this one stays.
      if (!values.some((value) => objectIn(value)?.reference)) this.#keys.set(values, index);
    }
    return index;
  }

  #positionIn(values: readonly Value[], object: EObject): number {
    let positions = this.#positions.get(values);
    if (!positions)
      this.#positions.set(values, (positions = new Map(values.map((value, at) => [objectIn(value), at]))));
    return positions.get(object) ?? -1;
  }
}
