// A tool's Java may read fragments that EMF alone cannot. We cannot follow them, and must not call them broken.
import { memoize } from '../../base/groups.js';
import { quote } from '../../base/wording.js';
import { formOfId, idRankOf } from '../../model/identifiers.js';
import { EClass, type EStructuralFeature } from '../../model/metamodel.js';
import { segmentsOf } from '../fragment/syntax.js';
import { whyUndecided, type Doubt } from '../fragment/undecided-steps.js';
import { Role } from '../load/shape.js';
import { isModelReference, type WrittenReference } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';

/** So many IDs that all lead nowhere, in a document that has none, are the way in which its tool names objects. */
const LEAST_FOR_HABIT = 3;
/** EMF's steps start with `@`, `%` or a name. */
const FOREIGN_STEP = /^['"([{~*$]/;

/** Finds the signs, in the metamodel, in a plugin.xml or in the documents, that Java reads a fragment. */
export class JavaFragments {
  readonly #habitIn = memoize((home: LoadedDocument) => this.#findHabit(home));
  readonly #classesIn = memoize(({ binding }: LoadedDocument) => [
    ...new Set(binding.shapes.flatMap(({ role, eClass }) => (role === Role.Object && eClass) || [])),
  ]);

  constructor(private readonly document: LoadedDocument) {}

  /** Why a reference, which leads nowhere in `home`, cannot be checked. Undefined if it is broken. */
  doubtAbout(reference: WrittenReference, home: LoadedDocument): Doubt | undefined {
    const fragment = this.document.fragmentOf(reference);
    if (!fragment || !isModelReference(reference)) return undefined;
    const segments = segmentsOf(fragment);
    if (segments) return this.document.recall(home, `doubt ${fragment}`, () => doubtAboutPath(home, segments));
    const reason = this.#reasonForId(reference, home, fragment);
    return reason === undefined ? undefined : { reason };
  }

  #reasonForId(reference: WrittenReference, home: LoadedDocument, fragment: string): string | undefined {
    if (home.dialect?.computedIds || home.dialect?.refersByName) return undefined;
    const id = this.#computedId(reference.feature, home);
    if (id) return `the ID attribute ${quote(id.name)} of ${quote(id.eContainingClass.name)} is computed`;
    if (formOfId(fragment)) return undefined;
    return isMadeOfName(home, fragment) ? 'its tool may make such IDs of the names of objects' : this.#habitIn(home);
  }

  /** The ID attribute of an object in `home` that the feature could hold, if no file gives it a value. */
  #computedId(feature: EStructuralFeature | undefined, home: LoadedDocument): EStructuralFeature | undefined {
    const type = feature?.eType;
    const isNeverWritten = home.binding.attributeIds.size === 0;
    return this.#classesIn(home)
      .filter((eClass) => !(type instanceof EClass) || type.isSuperTypeOf(eClass))
      .map(({ eIDAttribute }) => eIDAttribute)
      .find((id) => id && (id.transient || (isNeverWritten && (id.derived || id.volatile))));
  }

  #findHabit(home: LoadedDocument): string | undefined {
    const document = this.document;
    const { xmiIds, attributeIds } = home.binding;
    const classes = this.#classesIn(home);
    if (xmiIds.size + attributeIds.size > 0 || classes.length === 0 || home.isMetamodel) return undefined;
    if (classes.some(({ eIDAttribute }) => eIDAttribute)) return undefined;
    const references = document.references.filter(
      (each) => isModelReference(each) && document.links.targetDocumentOf(each) === home,
    );
    // A tool that names objects in its own way does so everywhere.
    if (references.some((each) => document.links.resolve(each))) return undefined;
    const extension = home.uri.fileExtension ?? '';
    if (home.resourceSet.packages.catalog?.hasParserFor(extension))
      return `no object there has an ID, and a plugin.xml registers a reader for .${extension}`;
    const fragments = new Set(references.map((each) => document.fragmentOf(each)));
    return fragments.size >= LEAST_FOR_HABIT ? 'no object there has an ID, yet every reference has one' : undefined;
  }
}

/** Without a metamodel: whether an ID is a qualified name, or a name with a query, of an object that has no ID. */
function isMadeOfName({ navigator }: LoadedDocument, id: string): boolean {
  const name = /[.:/]([^.:/]+)$/.exec(id)?.[1] ?? /^([^?]+)\?./.exec(id)?.[1];
  const rank = name === undefined ? undefined : navigator.view.likelyIds.get(name)?.rank;
  return rank === idRankOf('name');
}

function doubtAboutPath(home: LoadedDocument, segments: readonly string[]): Doubt | undefined {
  return isForeignPath(home, segments)
    ? { reason: 'EMF writes no path of this form' }
    : whyUndecided(home.navigator, segments);
}

/** Whether the step at which a path ends is of a form that EMF would not write there. */
function isForeignPath({ navigator, dialect }: LoadedDocument, segments: readonly string[]): boolean {
  const reached = navigator.walk(segments);
  const object = reached.at(-1);
  const step = segments[reached.length] ?? '';
  // EMF numbers the roots.
  if (!object) return segments.length > 1 && /^[^\d?@]/.test(step) && navigator.view.roots.length > 0;
  if (step === '' || step.startsWith('@') || dialect?.idInStep?.(step) !== undefined) return false;
  if (navigator.namesIn(object).readsNames) return object.eClass.incomplete && FOREIGN_STEP.test(step);
  // A feature's name without its `@` is a slip of the hand.
  return !object.feature(step.replace(/[.[].*/s, ''));
}
