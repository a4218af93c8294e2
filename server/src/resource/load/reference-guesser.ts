// Without a metamodel, only the look of an attribute's values tells references from text.
import { GENERATED_ID, suggestsLink, suggestsMeasure, suggestsProse } from '../../model/identifiers.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { memoize } from '../../base/groups.js';
import { nearestNames } from '../../base/nearest-name.js';
import { isLetterOrDigit } from '../../xml/plain-words.js';
import { NONE, type XmlTree } from '../../xml/xml-tree.js';
import { NUMBER, partsOfQuestion, type AttributeTally, type DocumentIds } from './attribute-tally.js';
import type { IdEvidence } from './id-evidence.js';
import { widen } from './inferred-metamodel.js';
import type { NamespaceScope } from './namespace-scope.js';
import type { ReferenceCollector } from './reference-collector.js';
import { splitReferenceList, type Word } from './written-reference.js';

/** An attribute whose feature we do not know. */
export interface Candidate {
  readonly element: number;
  readonly attribute: number;
  readonly feature: EStructuralFeature;
  readonly scope: NamespaceScope;
}

/** What judging a value tells the evidence. */
export type Notes = Pick<IdEvidence, keyof IdEvidence & `note${string}`>;

export interface Evidence<Words = IdEvidence> {
  readonly words: Words;
  readonly ids: DocumentIds;
  /** That of the document's first object. */
  readonly namespace: string;
  /** Whether the workspace's documents have answered a tally's question with yes. */
  isProven(question: string): boolean;
  /** Takes note of a feature that is a reference beyond doubt. False if it may not be one. */
  accept(feature: EStructuralFeature): boolean;
  isModelDocument(documentPart: string): boolean;
}

export enum Likelihood {
  /** Text, unless the same attribute mostly holds references elsewhere. */
  Text,
  /** It has the form of a reference, but leads nowhere. */
  Dangling,
  /** A number that is also an ID, as any size or position may be. */
  Numeric,
  /** It matches something, perhaps by chance. */
  Plausible,
  Certain,
}

const FEATURE_PATH = /^\/\d*\/@/;
const TYPE_NAME = /^[\w.-]+:[\w.-]+$/;
/** Starts as a reference list does. Most text fails this at once; a key in a path may hold anything. */
const LIST_START = /^\s*[^\s<>"(){}]+(?:\s|$)|^\s*(?:[^\s<>"(){}#]*#)?\/\d*\/@/;
/** No reference has these characters. */
const CODE = /[<>{}]/;
/** Colours, numbered items and XML Schema's `##any`. */
const HASH_TEXT = /^(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8}|\d*|#.*)$/i;
/** So many numbers must be IDs to outweigh one value of the same attribute that is none. */
const NUMBERS_PER_VOTE = 10;
export const VOTES: Record<Likelihood, number> = {
  [Likelihood.Text]: -1,
  [Likelihood.Dangling]: 0,
  [Likelihood.Numeric]: 1 / NUMBERS_PER_VOTE,
  [Likelihood.Plausible]: 1,
  [Likelihood.Certain]: 1,
};
/** Each search for a misspelt ID reads all IDs. */
const MOST_SEARCHES = 20;
const MOST_LOST_IN_LIST = 2;
/** A number, or a word without a digit. A list that has neither, such as `n3 n4`, is no sentence. */
const WORD_OF_TEXT = /(?:^|\s)(?:[^\s\d]+|[\d.-]+)(?:\s|$)/;
/** What an ID is made of. A number may as well be a size or a position. */
const ID_LIKE = /^(?![-\d.]+$)[\p{L}\d_.-]+$/u;

/** Adds the references to the collector, and returns what the document can tell its workspace. */
export function guessReferences(
  tree: XmlTree,
  candidates: readonly Candidate[],
  collector: ReferenceCollector,
  evidence: Evidence,
): AttributeTally[] {
  const likelihoods = candidates.map((candidate) => judgeValue(tree, candidate, evidence));
  const balance = new Map<EStructuralFeature, number>();
  candidates.forEach(({ feature }, index) => {
    balance.set(feature, (balance.get(feature) ?? 0) + VOTES[likelihoods[index]]);
  });
  const { tallies, testOf } = decide(
    tree,
    balance,
    (feature, test) =>
      candidates.some((each, index) => each.feature === feature && test(each.attribute, likelihoods[index])),
    evidence,
  );
  candidates.forEach(({ element, attribute, feature, scope }, index) => {
    if (!testOf(feature)(attribute, likelihoods[index])) return;
    if (!feature.isReference) widen(feature, 'references');
    collector.addList(element, element, attribute, feature, scope);
  });
  return tallies;
}

type ValueTest = (attribute: number, likelihood: Likelihood) => boolean;

/** Once all values are judged: for each feature, the test of whether a value is a reference. Ask in the text's order. */
export function decide(
  tree: XmlTree,
  balance: Map<EStructuralFeature, number>,
  someValue: (feature: EStructuralFeature, test: ValueTest) => boolean,
  evidence: Evidence,
): { tallies: AttributeTally[]; testOf: (feature: EStructuralFeature) => ValueTest } {
  const { words } = evidence;
  const proven = new Set(words.brokenReferences().filter(evidence.accept));
  const tallies = words.tallies(evidence.namespace, proven, (feature) => (balance.get(feature) ?? 0) > 0);
  for (const [feature, { question }] of tallies) {
    if (!question || !evidence.isProven(question)) continue;
    if (partsOfQuestion(question).kind === 'data') balance.set(feature, VOTES[Likelihood.Text]);
    else if (!words.hasLostOtherId(feature) && evidence.accept(feature)) proven.add(feature);
  }
  // A string that mostly holds code or markup may hold a path too, as in a template that writes models.
  const holdsCode = memoize((feature: EStructuralFeature) =>
    someValue(feature, (attribute, likelihood) => likelihood === Likelihood.Text && CODE.test(tree.value(attribute))),
  );
  let searches = 0;
  const testOf = memoize((feature: EStructuralFeature): ValueTest => {
    const [votes, isProven] = [balance.get(feature) ?? 0, proven.has(feature)];
    return (attribute, likelihood) => {
      if (likelihood === Likelihood.Certain && votes < 0 && tree.value(attribute).startsWith('/') && holdsCode(feature))
        return false;
      if (likelihood === Likelihood.Certain || isProven) return true;
      if (votes > 0) return likelihood !== Likelihood.Text || /^\S+$/.test(tree.value(attribute));
      // Nothing else speaks for or against the attribute.
      const isUndecided = votes === 0 && likelihood === Likelihood.Dangling && tree.value(attribute).startsWith('#');
      return isUndecided && searches++ < MOST_SEARCHES && isMisspelt(tree.value(attribute).slice(1), evidence);
    };
  });
  return { tallies: [...tallies.values()], testOf };
}

/** Whether a fragment is all but an ID of the document, or all but the path of a root. */
function isMisspelt(fragment: string, evidence: Evidence): boolean {
  if (fragment.startsWith('/')) return /^\/\d*\w{0,2}$/.test(fragment);
  const ids = [...evidence.ids.all()];
  return (
    nearestNames(fragment, ids).length > 0 ||
    ids.some((id) => id !== '' && fragment.startsWith(id) && fragment.length - id.length <= 2)
  );
}

/** It may depend on nothing but the value, and on the IDs that it finds or misses. `GuessMemory` relies on that. */
export function judgeValue(tree: XmlTree, candidate: Omit<Candidate, 'scope'>, evidence: Evidence<Notes>): Likelihood {
  const { attribute, feature } = candidate;
  // Most names can be told from a path without making a string of them.
  if (feature.name === 'name' && isLetterOrDigit(tree.narrowSource.bytes[tree.valueStart[attribute]]))
    return Likelihood.Text;
  const value = tree.value(attribute);
  if (feature.name === 'name' && !FEATURE_PATH.test(value)) return Likelihood.Text;
  if (!LIST_START.test(value)) {
    if (value !== '') evidence.words.noteText(feature);
    return Likelihood.Text;
  }
  let best = Likelihood.Dangling;
  let textWords = 0;
  let mayBeSentence = false;
  for (const word of splitReferenceList(tree.narrowSource, tree.valueStart[attribute], tree.valueEnd[attribute])) {
    const likelihood = judgeWord(tree, word, candidate, evidence);
    best = Math.max(best, likelihood);
    if (likelihood !== Likelihood.Text) continue;
    if (++textWords === 2) mayBeSentence = WORD_OF_TEXT.test(value);
    if (mayBeSentence && textWords > MOST_LOST_IN_LIST) break;
  }
  // Words that are no IDs make a sentence, unless they are a few lost ones among IDs.
  if (mayBeSentence && textWords > (best > Likelihood.Numeric ? MOST_LOST_IN_LIST : 1))
    evidence.words.noteText(feature);
  return textWords > 0 ? Likelihood.Text : best;
}

function judgeWord(
  tree: XmlTree,
  { start, end, hash, qualifier }: Word,
  { element, feature }: Omit<Candidate, 'scope'>,
  evidence: Evidence<Notes>,
): Likelihood {
  const fragment = tree.decode(hash === NONE ? start : hash + 1, end);
  if (qualifier && (hash <= start || !TYPE_NAME.test(tree.decode(qualifier.start, qualifier.end)))) {
    evidence.words.noteText(feature);
    return Likelihood.Text;
  }
  if (hash > start) {
    const likelihood = qualifier ? Likelihood.Certain : judgeHref(tree.decode(start, hash), fragment, evidence);
    if (likelihood === Likelihood.Text) evidence.words.noteText(feature);
    else if (qualifier) evidence.words.noteLink(feature);
    return likelihood;
  }
  if (FEATURE_PATH.test(fragment) || (hash === start && /^\/\d*\//.test(fragment))) return Likelihood.Certain;
  if (/^\/\d*$/.test(fragment)) return Likelihood.Plausible;
  const isGenerated = GENERATED_ID.test(fragment);
  const target = evidence.ids.find(fragment);
  if (hash === NONE && target !== NONE && !isGenerated && matchesByChance(feature.name, fragment, evidence.ids)) {
    evidence.words.noteText(feature);
    return Likelihood.Text;
  }
  if (hash === NONE && target === element) evidence.words.noteOwnId(feature);
  if (hash === start && !isGenerated) evidence.words.noteOtherWord(feature, fragment, target !== NONE);
  if (hash === start && target !== NONE) {
    evidence.words.noteHashReference(feature);
    return Likelihood.Certain;
  }
  if (hash === NONE && target !== element) {
    if (NUMBER.test(fragment)) evidence.words.noteNumber(feature, fragment, target !== NONE);
    else if (!ID_LIKE.test(fragment)) evidence.words.noteText(feature);
    else if (target === NONE) evidence.words.noteLost(feature, fragment, element);
    else evidence.words.noteFound(feature, fragment, element);
  }
  if (hash === start && isGenerated) return Likelihood.Certain;
  if (target === NONE)
    return isGenerated || (hash === start && !HASH_TEXT.test(fragment)) ? Likelihood.Dangling : Likelihood.Text;
  // An attribute that repeats its own object's ID says nothing either way.
  if (target === element) return Likelihood.Dangling;
  if (isGenerated) return Likelihood.Certain;
  return /^\d{1,4}$/.test(fragment) ? Likelihood.Numeric : Likelihood.Plausible;
}

/** A `weight` or a `label` may equal an ID. It is a reference only if it leads to a weight or a label. */
function matchesByChance(attribute: string, id: string, ids: DocumentIds): boolean {
  const isData = (NUMBER.test(id) && suggestsMeasure(attribute)) || (!ids.isXmiId(id) && suggestsProse(attribute));
  return isData && !suggestsLink(attribute, ids.namesOf(id));
}

function judgeHref(documentPart: string, fragment: string, evidence: Evidence<Notes>): Likelihood {
  if (fragment === '' || !/[.:]/.test(documentPart) || /\.html?$/.test(documentPart)) return Likelihood.Text;
  if (fragment.startsWith('//') || FEATURE_PATH.test(fragment)) return Likelihood.Certain;
  if (GENERATED_ID.test(fragment) && !/^https?:/.test(documentPart)) return Likelihood.Certain;
  return evidence.isModelDocument(documentPart) ? Likelihood.Certain : Likelihood.Text;
}
