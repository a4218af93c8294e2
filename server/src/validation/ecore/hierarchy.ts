import type { EObject } from '../../model/e-object.js';
import { superTypesOf } from '../../model/ecore-objects.js';
import { memoize } from '../../base/groups.js';
import { isSound, soundObjects } from './sound-targets.js';

/** Each class has its own list of ancestors, so the cost grows with the square of this. */
const DEEPEST_INHERITANCE = 200;

export interface Ancestry {
  /** The class and all that it inherits from, the most general first. */
  readonly classes: ReadonlySet<EObject>;
  /** False if a supertype cannot be found or is too far up, or some of them form a cycle. Then nothing can be said to be missing. */
  readonly isComplete: boolean;
  /** The classes on a way from the class back to itself. Empty if there is none. */
  readonly cycle: readonly EObject[];
}

/** Inheritance among EClass objects. It keeps its answers, so it serves one validation only. */
export class Hierarchy {
  readonly #declared = memoize(superTypesOf);
  readonly superTypes = memoize((eClass: EObject): EObject[] =>
    this.#declared(eClass).filter((type) => isSound(type, 'EClass')),
  );
  readonly ancestry = memoize((eClass: EObject) => this.#walk(eClass));
  readonly ownFeatures = memoize((eClass: EObject) =>
    soundObjects(eClass, 'eStructuralFeatures', 'EStructuralFeature'),
  );

  /** Inherited features first. */
  allFeatures(eClass: EObject): EObject[] {
    const features: EObject[] = [];
    for (const each of this.ancestry(eClass).classes) {
      for (const feature of this.ownFeatures(each)) features.push(feature);
    }
    return features;
  }

  /** Whether one supertype has all these features already, so that their clash is to be mended there. */
  meetInSuperType(eClass: EObject, features: readonly EObject[]): boolean {
    return this.superTypes(eClass).some((superType) => {
      const { classes } = this.ancestry(superType);
      return !classes.has(eClass) && features.every(({ eContainer }) => eContainer && classes.has(eContainer));
    });
  }

  #walk(eClass: EObject): Ancestry {
    const classes = new Set<EObject>();
    const open = new Set([eClass]);
    const path = [{ current: eClass, next: 0 }];
    let isComplete = true;
    let cycle: EObject[] = [];
    while (path.length > 0) {
      const step = path[path.length - 1];
      const superTypes = this.superTypes(step.current);
      const superType = superTypes.at(step.next++);
      if (!superType) {
        isComplete &&= superTypes.length === this.#declared(step.current).length;
        classes.add(step.current);
        open.delete(step.current);
        path.pop();
      } else if (open.has(superType)) {
        isComplete = false;
        if (superType === eClass && cycle.length === 0) cycle = [...open];
      } else if (path.length === DEEPEST_INHERITANCE) {
        isComplete = false;
      } else if (!classes.has(superType)) {
        open.add(superType);
        path.push({ current: superType, next: 0 });
      }
    }
    return { classes, isComplete, cycle };
  }
}
