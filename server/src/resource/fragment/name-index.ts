import { EObject } from '../../model/e-object.js';
import { isEcore } from '../../model/ecore-objects.js';
import { GEN_MODEL_NS } from '../../model/metamodel.js';
import type { ModelView } from './navigator.js';
import { parseStep, type Step } from './syntax.js';

export type NameStep = Extract<Step, { kind: 'name' | 'annotation' }>;

type Name = Omit<NameStep, 'index'>;

const GEN_BASE = `${GEN_MODEL_NS}#GenBase`;

function keyOf({ kind, name }: Name): string {
  // A plain name is its own key, which spares joining and hashing a new string.
  if (name === undefined) return `\0${kind}`;
  return kind === 'name' && !name.startsWith('\0') ? name : `\0${kind} ${name}`;
}

/** Finds the children of one object by name, as Ecore and the generator model do. */
export class NameIndex {
  readonly #view: ModelView;
  readonly #children = new Map<string, EObject[]>();
  readonly #steps = new Map<EObject, NameStep>();
  /** Without a metamodel we read names, but cannot know that Eclipse would. */
  readonly #isGuess: boolean;
  /** Whether a step by name may lead anywhere from the container. */
  readonly readsNames: boolean;
  /** The children that the step `%` could reach. Only a metamodel says whether a class has names at all. */
  readonly maybeNameless: EObject[] = [];

  constructor(container: EObject, view: ModelView) {
    this.#view = view;
    const isNaming = isEcore(container, 'EModelElement') || container.eClass.conformsTo(GEN_BASE);
    this.#isGuess = !isNaming;
    this.readsNames = isNaming || container.eClass.incomplete;
    if (!this.readsNames) return;
    for (const child of view.contents(container)) {
      const name = this.#nameOf(child);
      if (name ? name.kind === 'name' && name.name === undefined : child.eClass.incomplete)
        this.maybeNameless.push(child);
      if (!name) continue;
      const key = keyOf(name);
      const namesakes = this.#children.get(key);
      this.#steps.set(child, { kind: name.kind, name: name.name, index: namesakes?.length ?? 0 });
      if (namesakes) namesakes.push(child);
      else this.#children.set(key, [child]);
    }
  }

  get size(): number {
    return this.#steps.size;
  }

  /** The names that a step could use here. */
  get names(): string[] {
    return [...this.#steps.values()].flatMap(({ kind, name }) => (kind === 'name' && name ? name : []));
  }

  find(step: NameStep, segment: string): EObject | undefined {
    // A classifier's own name may end in what looks like an index.
    return (
      this.#children.get(keyOf(step))?.at(step.index) ?? this.#children.get(keyOf({ kind: 'name', name: segment }))?.[0]
    );
  }

  /** The step that EMF writes for the child, if it names it. With `evenIfGuessed`, any that we would read. */
  stepTo(child: EObject, evenIfGuessed = false): NameStep | undefined {
    return evenIfGuessed || !(this.#isGuess || child.eClass.inferred) ? this.#steps.get(child) : undefined;
  }

  #nameOf(child: EObject): Name | undefined {
    const isAnnotation = child.eClass.inferred && this.#view.containingFeature(child)?.name === 'eAnnotations';
    if (isAnnotation || isEcore(child, 'EAnnotation')) return { kind: 'annotation', name: this.#text(child, 'source') };
    if (isEcore(child, 'ENamedElement')) return { kind: 'name', name: this.#text(child, 'name') };
    const { eClass } = child;
    if (!eClass.conformsTo(GEN_BASE) && !eClass.incomplete) return undefined;
    const name = this.#wrappedName(child) ?? this.#text(child, 'name');
    return name === undefined ? undefined : { kind: 'name', name };
  }

  /** A generator element goes by the name of the Ecore element that it wraps. */
  #wrappedName(child: EObject): string | undefined {
    for (const feature of child.features) {
      const wrapped =
        feature.isReference && feature.name.startsWith('ecore') && this.#view.values(child, feature).at(-1);
      if (!(wrapped instanceof EObject)) continue;
      const target = this.#view.resolved(wrapped);
      if (!target.eIsProxy) return this.#text(target, 'name');
      // With the metamodel out of sight, the href still tells the name.
      const step = parseStep(target.eProxyURI?.fragment?.split('/').at(-1) ?? '');
      return step.kind === 'name' ? step.name : undefined;
    }
    return undefined;
  }

  #text(object: EObject, name: string): string | undefined {
    const feature = object.feature(name);
    const value = feature && this.#view.values(object, feature).at(-1);
    return typeof value === 'string' ? value : undefined;
  }
}
