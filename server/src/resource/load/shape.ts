import { memoizeWeakly } from '../../base/groups.js';
import type { EClass, EDataType, EStructuralFeature } from '../../model/metamodel.js';
import type { Problem } from '../diagnostic.js';
import type { NamespaceScope } from './namespace-scope.js';

/** What an element is to the model. */
export enum Role {
  /** Not part of it, like `xmi:Extension`. */
  Ignored,
  /** Its children count as its parent's: the document, `xmi:XMI`, and an `xmi:Extension` that Ecore wrote. */
  Wrapper,
  Object,
  /** It stands for an object elsewhere, by `href`, `xmi:idref` or its text. */
  Reference,
  /** Its text is one value of an attribute. */
  Value,
}

/** What can be seen of an element before its name is looked up. */
export enum Form {
  Plain,
  Href,
  Idref,
  /** Text, and neither attributes nor children. */
  Text,
}

/** A problem of an element's name or of its type attribute. */
export interface ShapeProblem extends Problem {
  readonly at: 'name' | 'type';
}

/** The meaning of an element. All elements with one name, type and form under one class share a shape. */
export interface Shape {
  /** Its place in the document's list of shapes. */
  readonly index: number;
  readonly role: Role;
  readonly scope: NamespaceScope;
  /** Of an object, or the class that a reference claims for its target. */
  readonly eClass: EClass | undefined;
  /** The feature that its name stands for; undefined for a root. */
  readonly feature: EStructuralFeature | undefined;
  /** The parent's feature that holds it. It differs from `feature` under a wildcard or a substitution group. */
  readonly holder: EStructuralFeature | undefined;
  /** How the names inside an object or a wrapper are read. */
  readonly content: Content;
  readonly problem: ShapeProblem | undefined;
}

/** What the loader does with an attribute's value, or with the text of a value element. */
export enum Handling {
  Keep,
  CheckLiteral,
  Id,
  References,
  Path,
  /** There is no metamodel: it may turn out to hold references. */
  Guess,
}

export interface ValueSlot {
  readonly feature: EStructuralFeature;
  readonly handling: Handling;
  /** The type to check literals against, if we can judge it. */
  readonly type: EDataType | undefined;
  /** Whether that type takes every number of up to nine digits. */
  readonly takesIntegers: boolean;
  readonly problem: Problem | undefined;
}

/** What names without a prefix mean in a class that declares them. That is the same in every document. */
interface DeclaredNames {
  readonly attributes: Map<string, ValueSlot>;
  readonly elements: Map<string, EStructuralFeature>;
}

const declaredNamesOf = memoizeWeakly<EClass, DeclaredNames>(() => ({ attributes: new Map(), elements: new Map() }));

/** The names met so far inside objects of one class, in one namespace scope. */
export class Content {
  /** Undefined in a wrapper. */
  readonly eClass: EClass | undefined;
  readonly scope: NamespaceScope;
  /** Whether anything may stand here: a class that we cannot see, and what lies under a wildcard. */
  readonly isOpen: boolean;
  /** What the binder has found in any document. */
  readonly declared: DeclaredNames | undefined;
  /** By name id. */
  readonly attributes: (ValueSlot | undefined)[];
  /** By a number that the loader makes of an element's name, type and form. */
  children: Map<number, Shape> | undefined;

  constructor(eClass: EClass | undefined, scope: NamespaceScope) {
    this.attributes = new Array<ValueSlot | undefined>(eClass && !eClass.inferred ? scope.usualNameCount : 0);
    this.eClass = eClass;
    this.scope = scope;
    this.declared = eClass && !eClass.inferred ? declaredNamesOf(eClass) : undefined;
    this.isOpen = eClass?.incomplete ?? false;
  }
}
