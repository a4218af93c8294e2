import { partsOfQuestion, type AttributeTally, type WordKind } from '../../resource/load/attribute-tally.js';

/** A word that is lost in so many documents is a keyword, such as `none` or the name of a built-in type. */
const DOCUMENTS_WITH_KEYWORD = 3;
/** A document with text in an attribute speaks against a reference as much as so many lost words. */
const LOST_PER_TEXT = 3;

class Sum {
  documents = 0;
  readonly weights: Record<WordKind, number> = { generated: 0, plain: 0, number: 0 };
  found = 0;
  lost = 0;
  withText = 0;
  linked = 0;
  keywords = 0;
  /** In how many documents each sample is lost. */
  readonly #samples = new Map<string, number>();

  add(tally: AttributeTally, sign: 1 | -1): void {
    this.documents += sign;
    this.weights.generated += sign * tally.weights.generated;
    this.weights.plain += sign * tally.weights.plain;
    this.weights.number += sign * tally.weights.number;
    this.found += sign * tally.found;
    this.lost += sign * tally.lost;
    if (tally.holdsText) this.withText += sign;
    if (tally.isLinked) this.linked += sign;
    for (const word of tally.samples) {
      const before = this.#samples.get(word) ?? 0;
      if (before + sign === 0) this.#samples.delete(word);
      else this.#samples.set(word, before + sign);
      if (Math.max(before, before + sign) === DOCUMENTS_WITH_KEYWORD) this.keywords += sign;
    }
  }
}

/** The tallies of many documents, added up by attribute. The order in which they come and go makes no difference. */
export class TallySums {
  readonly #sums = new Map<string, Sum>();
  /** By question, the URIs of the documents that ask it. */
  readonly askers = new Map<string, Set<string>>();

  add(uri: string, tallies: readonly AttributeTally[]): void {
    for (const tally of tallies) {
      const { attribute, question } = tally;
      let sum = this.#sums.get(attribute);
      if (!sum) this.#sums.set(attribute, (sum = new Sum()));
      sum.add(tally, 1);
      if (question) this.askers.set(question, (this.askers.get(question) ?? new Set<string>()).add(uri));
    }
  }

  delete(uri: string, tallies: readonly AttributeTally[]): void {
    for (const tally of tallies) {
      const { attribute, question = '' } = tally;
      const sum = this.#sums.get(attribute);
      sum?.add(tally, -1);
      if (sum?.documents === 0) this.#sums.delete(attribute);
      const askers = this.askers.get(question);
      if (askers?.delete(uri) && askers.size === 0) this.askers.delete(question);
    }
  }

  /** Whether any of its words names an object. Without that, only a generated ID can be proved lost. */
  hasFound(attribute: string): boolean {
    return (this.#sums.get(attribute)?.found ?? 0) > 0;
  }

  /** A reference needs found words that outweigh the lost ones, and nothing against it. Data needs far more lost ones. */
  proves(question: string): boolean {
    const { kind, attribute } = partsOfQuestion(question);
    const sum = this.#sums.get(attribute);
    if (!sum) return false;
    if (kind === 'data')
      return sum.linked === 0 && sum.lost + LOST_PER_TEXT * sum.withText > 2 * Math.max(sum.found, 1);
    if (sum.withText > 0 || (sum.keywords > 0 && sum.linked === 0)) return false;
    const lost = Math.max(sum.lost, 1);
    if (sum.weights[kind] >= lost) return true;
    // A reference it is. The words that are found show that we know where its tool keeps the IDs.
    return sum.linked > 0 && (kind === 'generated' ? sum.found + sum.linked : sum.found) >= lost;
  }
}
