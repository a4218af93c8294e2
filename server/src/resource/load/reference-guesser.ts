// Without a metamodel, only the look of an attribute's values tells references from text.
import { GENERATED_ID } from '../../model/dialects.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { NONE, type XmlTree } from '../../xml/xml-tree.js';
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

interface Evidence {
  findId(id: string): number;
  isModelDocument(documentPart: string): boolean;
}

enum Likelihood {
  /** Text, unless the same attribute mostly holds references elsewhere. */
  Text,
  /** It has the form of a reference, but leads nowhere. */
  Dangling,
  /** It matches something, perhaps by chance. */
  Plausible,
  Certain,
}

const FEATURE_PATH = /^\/\d*\/@/;
const TYPE_NAME = /^[\w.-]+:[\w.-]+$/;
/** Starts as a reference list does. Most text fails this at once. */
const LIST_START = /^[^\s<>"(){}]+(?:\s|$)/;

export function guessReferences(
  tree: XmlTree,
  candidates: readonly Candidate[],
  collector: ReferenceCollector,
  evidence: Evidence,
): void {
  const likelihoods = candidates.map((candidate) => judgeValue(tree, candidate, evidence));
  const balance = new Map<EStructuralFeature, number>();
  candidates.forEach(({ feature }, index) => {
    const vote = likelihoods[index] === Likelihood.Text ? -1 : likelihoods[index] === Likelihood.Dangling ? 0 : 1;
    balance.set(feature, (balance.get(feature) ?? 0) + vote);
  });
  candidates.forEach(({ element, attribute, feature, scope }, index) => {
    if (likelihoods[index] !== Likelihood.Certain && (balance.get(feature) ?? 0) <= 0) return;
    if (likelihoods[index] === Likelihood.Text && !/^\S+$/.test(tree.value(attribute))) return;
    if (!feature.isReference) widen(feature, 'references');
    collector.addList(element, element, attribute, feature, tree.valueSpan(attribute), scope);
  });
}

function judgeValue(tree: XmlTree, { element, attribute, feature }: Candidate, evidence: Evidence): Likelihood {
  const value = tree.value(attribute);
  if (feature.name === 'name' || !LIST_START.test(value)) return Likelihood.Text;
  const words = splitReferenceList(tree.source, tree.valueStart[attribute], tree.valueEnd[attribute]);

  let best = Likelihood.Dangling;
  for (const word of words) {
    const likelihood = judgeWord(tree, word, element, evidence);
    if (likelihood === Likelihood.Text) return likelihood;
    best = Math.max(best, likelihood);
  }
  return best;
}

function judgeWord(
  tree: XmlTree,
  { start, end, hash, qualifier }: Word,
  element: number,
  evidence: Evidence,
): Likelihood {
  const fragment = tree.decode(hash === NONE ? start : hash + 1, end);
  if (qualifier && (hash <= start || !TYPE_NAME.test(tree.decode(qualifier.start, qualifier.end))))
    return Likelihood.Text;
  if (hash > start) return qualifier ? Likelihood.Certain : judgeHref(tree.decode(start, hash), fragment, evidence);
  if (FEATURE_PATH.test(fragment) || (hash === start && fragment.startsWith('//'))) return Likelihood.Certain;
  if (/^\/\d*$/.test(fragment)) return Likelihood.Plausible;
  const target = evidence.findId(fragment);
  const isGenerated = GENERATED_ID.test(fragment);
  if (hash === start && (isGenerated || target !== NONE)) return Likelihood.Certain;
  if (target === NONE) return isGenerated ? Likelihood.Dangling : Likelihood.Text;
  // An attribute that repeats its own object's ID says nothing either way.
  if (target === element) return Likelihood.Dangling;
  return isGenerated ? Likelihood.Certain : Likelihood.Plausible;
}

function judgeHref(documentPart: string, fragment: string, evidence: Evidence): Likelihood {
  if (fragment === '' || !/[.:]/.test(documentPart) || /\.html?$/.test(documentPart)) return Likelihood.Text;
  if (fragment.startsWith('//') || FEATURE_PATH.test(fragment)) return Likelihood.Certain;
  if (GENERATED_ID.test(fragment) && !/^https?:/.test(documentPart)) return Likelihood.Certain;
  return evidence.isModelDocument(documentPart) ? Likelihood.Certain : Likelihood.Text;
}
