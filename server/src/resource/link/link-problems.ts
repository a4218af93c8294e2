// What is wrong with where a document's references lead.
import type { EObject } from '../../model/e-object.js';
import { describeObject, quote } from '../../model/label.js';
import { NONE } from '../../xml/xml-tree.js';
import type { Problem } from '../diagnostic.js';
import { explainFragment } from '../fragment/explain.js';
import { unmetType } from '../load/type-faults.js';
import { documentSpanOf, isBareFragment, isModelReference, type WrittenReference } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';
import { causeOf, locationFault, portabilityFault } from './location-faults.js';

const MOST_RELATED = 10;

/** A fault that many references share is reported once, at the first. */
class SharedFaults {
  readonly #groups = new Map<
    string,
    { references: WrittenReference[]; describe: () => Omit<Problem, 'start' | 'end'> }
  >();

  add(cause: string, reference: WrittenReference, describe: () => Omit<Problem, 'start' | 'end'>): void {
    const group = this.#groups.get(cause);
    if (group) group.references.push(reference);
    else this.#groups.set(cause, { references: [reference], describe });
  }

  problems(): Problem[] {
    return [...this.#groups.values()].map(({ references: [first, ...others], describe }) => {
      const fault = describe();
      const more =
        others.length === 1
          ? ' 1 more reference has this cause.'
          : ` ${others.length} more references have this cause.`;
      return {
        ...fault,
        ...documentSpanOf(first),
        message: others.length > 0 ? fault.message + more : fault.message,
        related: others.slice(0, MOST_RELATED).map((other) => ({ ...documentSpanOf(other), message: 'Also here.' })),
      };
    });
  }
}

export function linkProblems(document: LoadedDocument): Problem[] {
  const problems: Problem[] = [];
  const shared = new SharedFaults();
  const pathsOnly: [string, WrittenReference][] = [];
  for (const reference of document.references) {
    if (reference.form === 'schema-location' || document.isInDamagedTag(reference)) continue;
    const written = document.documentPartOf(reference);
    const location = written === '' ? undefined : document.locate(written);
    if (location && location.kind !== 'found') {
      if (!isModelReference(reference)) pathsOnly.push([written, reference]);
      else
        shared.add(causeOf(location), reference, () =>
          lowerIf(isMigrated(document, reference), locationFault(document.resourceSet, written, location)),
        );
      continue;
    }
    if (location?.portability)
      shared.add(`portable ${written}`, reference, () => portabilityFault(document.resourceSet, written, location));
    if (reference.form === 'path' && reference.hash === NONE) continue;

    const target = document.resolve(reference);
    const home = target ? undefined : document.targetDocumentOf(reference);
    if (target) {
      const problem = typeProblem(document, reference, target);
      if (problem) problems.push(problem);
    } else if (home?.readFailure && location) {
      const message = `${home.displayName} cannot be read: ${home.readFailure.message}`;
      shared.add(`unreadable ${written}`, reference, () =>
        lowerIf(reference.form === 'path', { code: 'unreadable', message }),
      );
    } else if (home && !home.isDamaged && !location?.legacy) {
      problems.push(fragmentProblem(document, reference, home));
    }
  }
  // Last, so that an href to the same lost file is the one that gets the error.
  for (const [written, reference] of pathsOnly) {
    const location = document.locate(written);
    shared.add(causeOf(location), reference, () =>
      lowerIf(true, locationFault(document.resourceSet, written, location)),
    );
  }
  return [...problems, ...shared.problems()];
}

/** Eclipse may rewrite the hrefs of an object in an old namespace while it loads. */
function isMigrated(document: LoadedDocument, { owner }: WrittenReference): boolean {
  return document.isLegacy && document.binding.types.isLegacy(document.objectAt(owner).eClass);
}

function lowerIf<T extends object>(isUncertain: boolean, fault: T): T {
  return isUncertain ? { ...fault, severity: 'warning' } : fault;
}

function fragmentProblem(document: LoadedDocument, reference: WrittenReference, home: LoadedDocument): Problem {
  const fragment = document.fragmentOf(reference) ?? '';
  const message = explainFragment(home.navigator, fragment, home === document ? 'this document' : home.displayName);
  const isGuess =
    reference.feature?.inferred && reference.form === 'word' && isBareFragment(reference) && !fragment.includes('/@');
  const mayBeRewritten = home !== document && isMigrated(document, reference);
  const { start, end } = reference;
  return lowerIf(isGuess || mayBeRewritten || reference.form === 'path', {
    code: 'unresolved-fragment',
    message,
    start,
    end,
  });
}

function typeProblem(document: LoadedDocument, reference: WrittenReference, target: EObject): Problem | undefined {
  const { feature, start, end } = reference;
  const expected = isModelReference(reference) ? unmetType(feature, target.eClass) : undefined;
  if (!feature || !expected || document.isLegacy || document.isDamaged || target.document?.isLegacy) return undefined;
  if (document.shapeOf(reference.element).fault || document.hasProblemAt(reference.qualifier)) return undefined;
  const needs = `Feature ${quote(feature.name)} takes ${quote(expected.name)}`;
  const message = `${needs}, but this leads to ${describeObject(target)}. Point it at an object of the right class.`;
  return { code: 'wrong-type', message, start, end };
}
