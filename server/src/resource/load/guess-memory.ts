import { resized } from '../../base/cells.js';
import { addTo, memoize } from '../../base/groups.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import type { TreeChange } from '../../xml/edit/tree-change.js';
import { hashOfString } from '../../xml/plain-words.js';
import type { XmlTree } from '../../xml/xml-tree.js';
import type { AttributeTally } from './attribute-tally.js';
import type { IdEvidence } from './id-evidence.js';
import { widen } from './inferred-metamodel.js';
import type { ReferenceCollector } from './reference-collector.js';
import {
  decide,
  judgeValue,
  VOTES,
  type Candidate,
  type Evidence,
  type Likelihood,
  type Notes,
} from './reference-guesser.js';

type Note = (words: Notes, feature: EStructuralFeature, element: number) => void;

/** All that judging a value has brought. Values that fare alike share one. */
interface Judgement {
  readonly featureNumber: number;
  readonly likelihood: Likelihood;
  readonly notes: readonly Note[];
}

/** An attribute's cell holds its judgement's number above this bit. The number is 0 for what is no candidate. */
const IS_REFERENCE = 1;
/** Typing leaves judgements behind that no value has any more. */
const MOST_UNUSED = 10_000;

/**
 * Does what `guessReferences` does, for a document in an editor. It keeps each value's judgement, so that after an edit
 * only the values that it touches are read again. The verdicts are then drawn from all judgements anew.
 */
export class GuessMemory {
  /** Whether a value outside the last change has become a reference or ceased to be one, so that rows are wrong. */
  hasTurned = false;
  #cells: Int32Array | undefined;
  readonly #judgements: (Judgement | undefined)[] = [undefined];
  readonly #numbers = new Map<string, number>();
  readonly #featureNumbers = new Map<string, number>();
  /** By the hash of a word, the judgements that depend on which object has it as its ID. */
  readonly #askers = new Map<number, number[]>();
  #outdated = new Set<number>();
  #changed = { from: 0, to: Infinity };

  get isCluttered(): boolean {
    return this.#judgements.length > (this.#cells?.length ?? 0) + MOST_UNUSED;
  }

  /** `idHashes` are those of the IDs that the change had or has. */
  follow({ tree, first, end, growth }: TreeChange, idHashes: readonly number[]): void {
    const [from, to] = [tree.firstAttribute[first], tree.firstAttribute[end]];
    this.#cells &&= resized(this.#cells, from, to - growth.attributes, to - from).fill(0, from, to);
    this.#outdated = new Set(idHashes.flatMap((hash) => this.#askers.get(hash) ?? []));
    this.#changed = { from, to };
  }

  /** The candidates must be all within the change, and one of each feature. Only these are added to the collector. */
  guess(
    tree: XmlTree,
    candidates: readonly Candidate[],
    collector: ReferenceCollector,
    evidence: Evidence,
  ): AttributeTally[] {
    if (candidates.length === 0) this.#cells = undefined;
    const cells = candidates.length === 0 ? new Int32Array(0) : (this.#cells ??= new Int32Array(tree.attributeCount));
    const features: EStructuralFeature[] = [];
    const numberOf = memoize((feature: EStructuralFeature) => {
      const number = this.#numberOfFeature(feature);
      features[number] = feature;
      return number;
    });
    const judge = this.#judgeWith(tree, evidence);
    const rejudge = (element: number, attribute: number, number: number): void => {
      cells[attribute] = (judge(element, attribute, features[number], number) << 1) | (cells[attribute] & IS_REFERENCE);
    };
    for (const { element, attribute, feature } of candidates) {
      const number = numberOf(feature);
      if (cells[attribute] === 0) rejudge(element, attribute, number);
    }

    const judgements = this.#judgements;
    const isOutdated = new Uint8Array(judgements.length);
    for (const number of this.#outdated) isOutdated[number] = 1;
    const { firstAttribute } = tree;
    const ballot = new Ballot(features);
    for (let attribute = 0, element = 0; attribute < cells.length; attribute++) {
      let judgement = judgements[cells[attribute] >> 1];
      if (!judgement) continue;
      while (firstAttribute[element + 1] <= attribute) element++;
      if (cells[attribute] >> 1 < isOutdated.length && isOutdated[cells[attribute] >> 1] === 1) {
        rejudge(element, attribute, judgement.featureNumber);
        judgement = judgements[cells[attribute] >> 1] ?? judgement;
      }
      ballot.add(judgement, element, evidence.words);
    }

    const someValue = (
      feature: EStructuralFeature,
      test: (attribute: number, likelihood: Likelihood) => boolean,
    ): boolean =>
      cells.some((cell, attribute) => {
        const judgement = judgements[cell >> 1];
        return (
          judgement !== undefined &&
          features[judgement.featureNumber] === feature &&
          test(attribute, judgement.likelihood)
        );
      });
    const { tallies, testOf } = decide(tree, ballot.balance, someValue, evidence);
    const tests = features.map(testOf);
    const { from, to } = this.#changed;
    for (let attribute = 0; attribute < cells.length; attribute++) {
      const judgement = judgements[cells[attribute] >> 1];
      if (!judgement) continue;
      const { featureNumber, likelihood } = judgement;
      const bit = tests[featureNumber](attribute, likelihood) ? IS_REFERENCE : 0;
      if (bit !== 0 && !features[featureNumber].isReference) widen(features[featureNumber], 'references');
      if (bit === (cells[attribute] & IS_REFERENCE)) continue;
      cells[attribute] ^= IS_REFERENCE;
      this.hasTurned ||= attribute < from || attribute >= to;
    }
    for (const { element, attribute, feature, scope } of candidates)
      if (cells[attribute] & IS_REFERENCE) collector.addList(element, element, attribute, feature, scope);
    return tallies;
  }

  /** Each loader infers features of its own, so they go by name. */
  #numberOfFeature({ name, eContainingClass: owner }: EStructuralFeature): number {
    const key = JSON.stringify([owner.ePackage.nsURI, owner.name, owner.inferred, name]);
    if (!this.#featureNumbers.has(key)) this.#featureNumbers.set(key, this.#featureNumbers.size);
    return this.#featureNumbers.get(key) ?? 0;
  }

  /** A function that judges a value with evidence that only listens, and returns the judgement's number. */
  #judgeWith(
    tree: XmlTree,
    evidence: Evidence,
  ): (element: number, attribute: number, feature: EStructuralFeature, featureNumber: number) => number {
    let key = '';
    let notes: Note[] = [];
    let asked: string[] = [];
    const hear = (sign: string, note: Note): void => {
      key += sign;
      notes.push(note);
    };
    const listener: Notes = {
      noteFound: (_, word) => hear('f', NOTES.found(word)),
      noteLost: (_, word) => hear('l', NOTES.lost(word)),
      noteNumber: (_, word, isFound) => hear(isFound ? 'N' : 'n', NOTES.number(word, isFound)),
      noteOtherWord: (_, word, isFound) => hear(isFound ? 'O' : 'o', NOTES.other(word, isFound)),
      noteOwnId: () => hear('i', NOTES.ownId),
      noteText: () => hear('t', NOTES.text),
      noteLink: () => hear('k', NOTES.link),
      noteHashReference: () => hear('h', NOTES.hash),
    };
    // Each word that is noted has been looked up, so it is in the key.
    const find = (word: string): number => {
      key += `<${word.length} ${word}`;
      asked.push(word);
      return evidence.ids.find(word);
    };
    const listening = { ...evidence, words: listener, ids: { ...evidence.ids, find } };
    return (element, attribute, feature, featureNumber) => {
      [key, notes, asked] = ['', [], []];
      const likelihood = judgeValue(tree, { element, attribute, feature }, listening);
      key = `${featureNumber} ${likelihood} ${key}`;
      let number = this.#numbers.get(key);
      if (number !== undefined) return number;
      this.#numbers.set(key, (number = this.#judgements.push({ featureNumber, likelihood, notes }) - 1));
      for (const word of asked) addTo(this.#askers, hashOfString(word), number);
      return number;
    };
  }
}

/** Made out here, where they keep nothing alive of the version that they were heard in. */
const NOTES = {
  found:
    (word: string): Note =>
    (words, feature, element) =>
      words.noteFound(feature, word, element),
  lost:
    (word: string): Note =>
    (words, feature, element) =>
      words.noteLost(feature, word, element),
  number:
    (word: string, isFound: boolean): Note =>
    (words, feature) =>
      words.noteNumber(feature, word, isFound),
  other:
    (word: string, isFound: boolean): Note =>
    (words, feature) =>
      words.noteOtherWord(feature, word, isFound),
  ownId: ((words, feature) => words.noteOwnId(feature)) satisfies Note,
  text: ((words, feature) => words.noteText(feature)) satisfies Note,
  link: ((words, feature) => words.noteLink(feature)) satisfies Note,
  hash: ((words, feature) => words.noteHashReference(feature)) satisfies Note,
};

/** Adds up judgements in the order of the text, as `guessReferences` does. */
class Ballot {
  readonly #votes: Float64Array;

  constructor(private readonly features: readonly EStructuralFeature[]) {
    this.#votes = new Float64Array(features.length);
  }

  get balance(): Map<EStructuralFeature, number> {
    return new Map(this.features.flatMap((feature, number) => [[feature, this.#votes[number]] as const]));
  }

  add({ featureNumber, likelihood, notes }: Judgement, element: number, words: IdEvidence): void {
    this.#votes[featureNumber] += VOTES[likelihood];
    for (let at = 0; at < notes.length; at++) notes[at](words, this.features[featureNumber], element);
  }
}
