// One form for the two ways in which a file names a type: a plain reference, or an EGenericType element.
import { EObject } from '../../model/e-object.js';
import { headOf, otherViewOf, type Type } from '../../model/ecore-objects.js';
import { documentOf, referenceOf } from '../../resource/document-objects.js';
import { siteOf, type Site } from '../problem-collector.js';
import { soundObjects } from './sound-targets.js';

/** A type where a file names it. */
export interface TypeUse extends Type {
  readonly typeArguments: readonly TypeUse[];
  readonly owner: EObject | undefined;
  /** The feature of the owner that holds it, in the generic view. */
  readonly position: string | undefined;
  readonly site: Site;
}

export type TypePosition = 'eGenericType' | 'eGenericSuperTypes' | 'eGenericExceptions';

/** An EGenericType element. Its parts are read on demand, however deep they nest. */
export class GenericTypeUse implements TypeUse {
  readonly head: EObject | undefined;

  constructor(private readonly object: EObject) {
    this.head = headOf(object);
  }

  get typeArguments(): TypeUse[] {
    return genericTypesIn(this.object, 'eTypeArguments');
  }

  get upperBound(): TypeUse | undefined {
    return genericTypesIn(this.object, 'eUpperBound').at(-1);
  }

  get lowerBound(): TypeUse | undefined {
    return genericTypesIn(this.object, 'eLowerBound').at(-1);
  }

  get owner(): EObject | undefined {
    return this.object.eContainer;
  }

  get position(): string | undefined {
    return this.object.eContainingFeature?.name;
  }

  get site(): Site {
    return siteOf(this.object, 'eClassifier', 'eTypeParameter');
  }
}

export function genericTypesIn(owner: EObject, featureName: string): TypeUse[] {
  return soundObjects(owner, featureName, 'EGenericType').map((object) => new GenericTypeUse(object));
}

/** The types that the owner names by plain references. */
export function plainTypesIn(owner: EObject, position: TypePosition): TypeUse[] {
  const uses: TypeUse[] = [];
  for (const value of owner.values(owner.requireFeature(otherViewOf(position) ?? position))) {
    if (!(value instanceof EObject)) continue;
    const [document, span] = [documentOf(value), referenceOf(value)];
    if (!document || !span) continue;
    const site = { document, span };
    uses.push({ head: value.resolved, typeArguments: [], owner, position, site });
  }
  return uses;
}

export function typeUsesIn(owner: EObject, position: TypePosition): TypeUse[] {
  return [...plainTypesIn(owner, position), ...genericTypesIn(owner, position)];
}
