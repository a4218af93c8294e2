import type { EObject } from '../../model/e-object.js';
import { instanceClassName, isOn } from '../../model/ecore-objects.js';
import type { Severity } from '../../resource/diagnostic.js';
import type { ValidationCode } from '../codes.js';
import { remarkOn, siteOf, type ProblemOptions, type ProblemCollector } from '../problem-collector.js';
import { memoize, numbering } from '../../base/groups.js';
import { erasedType } from './sound-targets.js';
import { Hierarchy } from './hierarchy.js';

/** One constraint on the objects of one Ecore class. */
export type Rule = (object: EObject, context: Context) => void;

export interface Clash {
  /** The object whose members clash. */
  readonly owner: EObject;
  readonly first: EObject;
  readonly second: EObject;
  /** The features to mark, if not the name. */
  readonly at?: readonly string[];
  readonly severity?: Severity;
}

/** What the rules share while one document is validated: a way to report, and answers that many of them need. */
export class Context {
  readonly hierarchy = new Hierarchy();
  readonly nameOf = memoize((element: EObject) => element.text('name'));
  readonly typeOf = memoize(erasedType);
  readonly javaClassOf = memoize(instanceClassName);
  readonly isId = memoize((feature: EObject) => feature.feature('iD') !== undefined && isOn(feature, 'iD'));
  readonly numberOf = numbering();
  readonly #shared = new Map<unknown, unknown>();

  constructor(readonly problems: ProblemCollector) {}

  /** A function that a rule declares for itself, with its answers kept for this validation. */
  cached<A, R>(compute: (argument: A, context: Context) => R): (argument: A) => R {
    if (!this.#shared.has(compute))
      this.#shared.set(
        compute,
        memoize((argument: A) => compute(argument, this)),
      );
    return this.#shared.get(compute) as (argument: A) => R;
  }

  /** Marks the first of the features that the object sets. */
  report(
    code: ValidationCode,
    object: EObject,
    at: readonly string[],
    message: string,
    options?: ProblemOptions,
  ): void {
    this.problems.add(code, siteOf(object, ...at).span, message, options);
  }

  /** Marks the second of two members, or their owner if that one is inherited or stored elsewhere. */
  reportClash(code: ValidationCode, { owner, first, second, at = [], severity }: Clash, message: string): void {
    const isOwn = second.eContainer === owner;
    const last = isOwn ? remarkOn(owner, 'Both belong to this.') : remarkOn(second, 'The second.', ...at);
    const related = [remarkOn(first, 'The first.', ...at), last];
    if (isOwn) this.report(code, second, at, message, { severity, related });
    else this.report(code, owner, [], message, { severity, related });
  }
}
