// What is wrong with where a document's references lead.
import { quote } from '../../base/wording.js';
import { NO_REFERENCE } from '../../dialects/dialect.js';
import type { EObject } from '../../model/e-object.js';
import { describeObject } from '../../model/label.js';
import type { URI } from '../../uri/uri.js';
import { GREATER_THAN } from '../../xml/char-codes.js';
import { NONE, type Span } from '../../xml/xml-tree.js';
import { otherFormatOf } from '../other-formats.js';
import { excused, MOST_PROBLEMS, type LocatedProblem } from '../diagnostic.js';
import { documentOf } from '../document-objects.js';
import { explainFragment } from '../fragment/explain.js';
import type { FragmentNavigator } from '../fragment/navigator.js';
import type { Doubt } from '../fragment/undecided-steps.js';
import { unmetType, wrongType } from '../load/type-problems.js';
import { documentSpanOf, isModelReference, type WrittenReference } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';
import { dialectExcuse } from './dialect-excuse.js';
import type { DocumentLocation } from './document-locator.js';
import { JavaFragments } from './java-fragments.js';
import { UncertainLinks } from './uncertain-links.js';
import { causeOf, locationProblem, portabilityProblem } from './location-problems.js';
import { schemaLocationProblem } from './schema-locations.js';
import { SoundLinks } from './sound-links.js';

const MOST_RELATED = 10;

type SharedProblem = Omit<LocatedProblem, 'start' | 'end'>;

/** A problem that many references share is reported once, at the first. */
class SharedProblems {
  readonly #groups = new Map<string, { references: WrittenReference[]; problem: SharedProblem }>();

  constructor(private readonly document: LoadedDocument) {}

  get count(): number {
    return this.#groups.size;
  }

  addLost({ written, location }: Destination, reference: WrittenReference, isUncertain: boolean): void {
    const document = this.document;
    const verdict = dialectExcuse(document, reference, 'document');
    if (!location || verdict === NO_REFERENCE) return;
    const excuse = location.kind === 'missing' ? verdict : undefined;
    this.#add(causeOf(location), reference, () =>
      lowerIf(isUncertain, excused(locationProblem(document.resourceSet, written, location), excuse)),
    );
  }

  addNonPortable({ written, location }: Destination, reference: WrittenReference): void {
    if (location)
      this.#add(`portable ${written}`, reference, () =>
        portabilityProblem(this.document.resourceSet, written, location),
      );
  }

  addUnreadable({ written, home }: Destination, reference: WrittenReference): void {
    const code = home?.readFailure?.code === 'limit-exceeded' ? 'limit-exceeded' : 'unreadable';
    const message = `${home?.displayName} cannot be read: ${home?.readFailure?.message}`;
    const excuse = dialectExcuse(this.document, reference, 'object');
    if (excuse === NO_REFERENCE) return;
    this.#add(`unreadable ${written}`, reference, () =>
      lowerIf(reference.form === 'path', excused({ code, message }, excuse)),
    );
  }

  /** For a target that is sound for all we know, but that we cannot find. */
  addUnchecked(reference: WrittenReference, home: LoadedDocument, { reason, lacksMetamodel }: Doubt): void {
    const document = this.document;
    this.#add(`unchecked ${home.uri.toString()} ${reason}`, reference, () => {
      const place = home === document ? 'this document' : home.displayName;
      const remedy = lacksMetamodel
        ? 'The metamodel is absent; add its project or jar to "bundles" in emf.config.json.'
        : 'Only its tool can follow it.';
      const message = `${quote(document.fragmentOf(reference) ?? '')} is not checked in ${place}: ${reason}. ${remedy}`;
      return { code: 'unchecked-reference', message };
    });
  }

  problems(): LocatedProblem[] {
    return [...this.#groups.values()].map(({ references: [first, ...others], problem }) => {
      const spanOf = (each: WrittenReference): Span =>
        problem.code === 'unchecked-reference' ? { start: each.start, end: each.end } : documentSpanOf(each);
      const more =
        others.length === 1
          ? ' 1 more reference has this cause.'
          : ` ${others.length} more references have this cause.`;
      return {
        ...problem,
        ...spanOf(first),
        message: others.length > 0 ? problem.message + more : problem.message,
        related: others.slice(0, MOST_RELATED).map((other) => ({ ...spanOf(other), message: 'Also here.' })),
      };
    });
  }

  #add(cause: string, reference: WrittenReference, describe: () => SharedProblem): void {
    const group = this.#groups.get(cause);
    if (group) group.references.push(reference);
    else this.#groups.set(cause, { references: [reference], problem: describe() });
  }
}

/** What the references with one document part share. */
interface Destination {
  readonly written: string;
  readonly location: DocumentLocation | undefined;
  /** Loaded when the first reference needs it. */
  home?: LoadedDocument;
}

export function linkProblems(document: LoadedDocument): LocatedProblem[] {
  const problems: LocatedProblem[] = [];
  const shared = new SharedProblems(document);
  const uncertain = new UncertainLinks(document);
  const java = new JavaFragments(document);
  const uncertainlyLost: [Destination, WrittenReference][] = [];
  const destinations = new Map<string, Destination>([['', { written: '', location: undefined, home: document }]]);
  const sound = new SoundLinks(document);
  const { referenceList } = document;
  for (let ordinal = 0; ordinal < referenceList.count; ordinal++) {
    if (sound.has(ordinal)) continue;
    if (problems.length + shared.count > MOST_PROBLEMS) break;
    const reference = referenceList.at(ordinal);
    if (isInDamagedTag(document, reference)) continue;
    if (reference.form === 'schema-location') {
      const problem = schemaLocationProblem(document, reference);
      if (problem) problems.push(problem);
      continue;
    }
    const written = document.documentPartOf(reference);
    let destination = destinations.get(written);
    if (!destination)
      destinations.set(written, (destination = { written, location: document.links.locate(written), home: undefined }));
    const { location } = destination;
    if (location && location.kind !== 'found') {
      if (uncertain.excusesDocument(reference)) uncertainlyLost.push([destination, reference]);
      else shared.addLost(destination, reference, false);
      continue;
    }
    if (location?.portability) shared.addNonPortable(destination, reference);
    if (reference.form === 'path' && reference.hash === NONE) continue;

    const home = (destination.home ??= document.links.targetDocumentOf(reference));
    if (home && !location?.portability) sound.trust(written, home);
    const target = document.links.resolveIn(home, reference);
    if (target) {
      const problem = typeProblem(document, reference, target);
      if (problem) problems.push(problem);
    } else if (home && home !== document && otherFormatOf(home, document)) {
      const isSaid = dialectExcuse(document, reference, 'object') === NO_REFERENCE || !isModelReference(reference);
      if (!isSaid) shared.addUnchecked(reference, home, { reason: `the file is ${otherFormatOf(home, document)}` });
    } else if (home?.readFailure && location) {
      shared.addUnreadable(destination, reference);
    } else if (
      home &&
      !mayBeInDamage(document, reference, home) &&
      !location?.legacy &&
      !isSharedId(document, reference, home)
    ) {
      const excuse = dialectExcuse(document, reference, 'object');
      if (excuse === NO_REFERENCE) continue;
      const isUncertain = uncertain.excusesObject(reference, home);
      const doubt = excuse === undefined && !isUncertain ? java.doubtAbout(reference, home) : undefined;
      if (doubt) shared.addUnchecked(reference, home, doubt);
      else
        problems.push(
          lowerIf(isUncertain, excused(fragmentProblem(document, reference, home.navigator, home.uri, home), excuse)),
        );
    } else if (!home) {
      const resource = document.links.textlessTargetOf(reference);
      if (resource) problems.push(fragmentProblem(document, reference, resource.navigator, resource.normalizedURI));
    }
  }
  // Last, so that an href to the same lost file is the one that gets the error.
  for (const [destination, reference] of uncertainlyLost) shared.addLost(destination, reference, true);
  return [...problems, ...shared.problems()];
}

/** Whether the text is damaged in the tag where the reference stands. */
function isInDamagedTag({ isDamaged, tree }: LoadedDocument, { element }: WrittenReference): boolean {
  if (!isDamaged) return false;
  const { start, startTagEnd, narrowText } = tree;
  const isHit = ({ start: from, end: to }: Span): boolean => from <= startTagEnd[element] && to >= start[element];
  return narrowText.bytes[startTagEnd[element] - 1] !== GREATER_THAN || tree.problems.some(isHit);
}

/** The damage is reported where it is. Bytes in a wrong encoding spoil only the IDs and names beyond ASCII. */
function mayBeInDamage(document: LoadedDocument, reference: WrittenReference, home: LoadedDocument): boolean {
  const isMisread = [document, home].some(({ damage }) => damage.some(({ code }) => code === 'bad-encoding'));
  return home.isDamaged || (isMisread && /[^ -~]|%[89a-f]/i.test(document.fragmentOf(reference) ?? ''));
}

/** Several objects may have the ID, and only a metamodel could say which is meant. */
function isSharedId(document: LoadedDocument, reference: WrittenReference, home: LoadedDocument): boolean {
  return home.navigator.view.likelyIds.has(document.fragmentOf(reference) ?? '');
}

function lowerIf<T extends object>(isUncertain: boolean, problem: T): T {
  return isUncertain ? { ...problem, severity: 'warning' } : problem;
}

function fragmentProblem(
  document: LoadedDocument,
  reference: WrittenReference,
  navigator: FragmentNavigator,
  uri: URI,
  home = document,
): LocatedProblem {
  const fragment = document.fragmentOf(reference) ?? '';
  const ownPlace = document.links.search?.placeOf(reference) ?? 'this document';
  const place = navigator === document.navigator ? ownPlace : document.resourceSet.displayName(uri);
  const message = document.recall(home, `why ${fragment}`, () => explainFragment(navigator, fragment, place));
  return { code: 'unresolved-fragment', message, start: reference.start, end: reference.end };
}

function typeProblem(
  document: LoadedDocument,
  reference: WrittenReference,
  target: EObject,
): LocatedProblem | undefined {
  const { feature, start, end } = reference;
  const expected = isModelReference(reference) ? unmetType(feature, target.eClass) : undefined;
  if (!feature || !expected || document.isLegacy || document.isDamaged || documentOf(target)?.isLegacy)
    return undefined;
  // A profile in an old namespace names the old metaclasses, which Eclipse reads as today's.
  if (documentOf(feature.definition)?.isLegacy) return undefined;
  if (document.shapeOf(reference.element).problem || document.hasProblemAt(reference.qualifier)) return undefined;
  const needs = `Feature ${quote(feature.name)} takes ${quote(expected.name)}`;
  const fact = `${needs}, but this leads to ${describeObject(target)}.`;
  return { ...wrongType(expected, target.eClass, fact, 'Point it at an object of the right class.'), start, end };
}
