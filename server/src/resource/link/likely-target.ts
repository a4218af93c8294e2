// Guesses what a reference means that we cannot follow. That is enough for a jump, never for a check or a change.
import type { EObject } from '../../model/e-object.js';
import { URI } from '../../uri/uri.js';
import type { FragmentNavigator } from '../fragment/navigator.js';
import { parseStep, segmentsOf } from '../fragment/syntax.js';
import { computedKeysOf, objectsWithKeys } from '../fragment/undecided-steps.js';
import { Role } from '../load/shape.js';
import { unmetType } from '../load/type-problems.js';
import type { WrittenReference } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';
import { JavaFragments } from './java-fragments.js';

/** What stands between the names in an ID. */
const SEPARATORS = /[.:/?=&]+/;

/** The one object that an unchecked reference can plausibly mean. */
export function likelyTargetOf(document: LoadedDocument, reference: WrittenReference): EObject | undefined {
  const home = document.links.targetDocumentOf(reference);
  if (!home || !new JavaFragments(document).doubtAbout(reference, home)) return undefined;
  const fragment = document.fragmentOf(reference) ?? '';
  const segments = segmentsOf(fragment);
  const candidates = segments ? endsOfPath(home.navigator, segments) : namedInId(home, fragment);
  const fitting = candidates.filter(({ eClass }) => !unmetType(reference.feature, eClass));
  return fitting.length === 1 ? fitting[0] : undefined;
}

function nameOf(object: EObject): string | undefined {
  return object.feature('name') ? object.text('name') : undefined;
}

function namedInId(home: LoadedDocument, id: string): EObject[] {
  const objects: EObject[] = [];
  for (let element = 0; element < home.tree.elementCount; element++)
    if (home.shapeOf(element).role === Role.Object) objects.push(home.objectAt(element));
  const wordsIn = (text: string): string[] => text.split(SEPARATORS).map((word) => URI.decode(word));
  const namesOf = (object: EObject): (string | undefined)[] => [nameOf(object), object.eClass.name];
  const name = wordsIn(id.split('?')[0]).at(-1);
  const known = new Set(objects.flatMap(namesOf));
  // A word that names an object or a class of the document must name the target or one of its containers.
  const qualifiers = wordsIn(id).filter((word) => known.has(word));
  return objects.filter((object) => {
    if (nameOf(object) === id) return true;
    if (nameOf(object) !== name) return false;
    const lineage = new Set<string | undefined>();
    for (let at: EObject | undefined = object; at; at = home.navigator.view.container(at))
      for (const each of namesOf(at)) lineage.add(each);
    return qualifiers.every((word) => lineage.has(word));
  });
}

/** Follows every reading of each step, as a later step may leave only one. */
function endsOfPath(navigator: FragmentNavigator, segments: readonly string[]): EObject[] {
  let objects = navigator.walk(segments.slice(0, 1));
  for (const segment of segments.slice(1))
    objects = [
      ...new Set(objects.flatMap((each) => navigator.step(each, segment) ?? readingsOf(navigator, each, segment))),
    ];
  return objects;
}

function readingsOf(navigator: FragmentNavigator, owner: EObject, segment: string): readonly EObject[] {
  const step = parseStep(segment);
  if (step.kind === 'keys') {
    const computed = computedKeysOf(navigator, owner, step);
    const objects = objectsWithKeys(navigator, owner, step, computed);
    // A computed key is mostly a form of the name.
    const values = computed.map((key) => String(step.keys.get(key)).toLowerCase());
    const named = objects.filter((object) => values.includes(nameOf(object)?.toLowerCase() ?? ''));
    return named.length > 0 ? named : objects;
  }
  if (step.kind !== 'name') return [];
  // Each child that turns out not to count moves the target to a later one.
  if (step.name === undefined) return navigator.namesIn(owner).maybeNameless.slice(step.index);
  const name = URI.decode(segment.replace(/^(['"])(.*)\1$/s, '$2'));
  return navigator.view.contents(owner).filter((child) => nameOf(child) === name);
}
