// Without a metamodel, a word that names no object may be a broken reference or plain data. This tells them apart.
import { intern } from '../../base/detached-strings.js';
import { groupBy } from '../../base/groups.js';
import { formOfId, idRankOf, isKeyword, suggestsData, suggestsLink, type IdForm } from '../../model/identifiers.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import type { XmlTree } from '../../xml/xml-tree.js';
import {
  attributeKey,
  kindOfWord,
  questionAbout,
  weightOf,
  type AttributeTally,
  type DocumentIds,
  type QuestionKind,
  type WordKind,
} from './attribute-tally.js';

/** Counting stops here. An attribute with so many different lost words holds data. */
const MOST_WORDS = 200;
/** With more lost targets than this and not one that is found, an attribute holds the keys of something else. */
const MOST_LOST_WITHOUT_FOUND = 3;
/** A word may equal an `id` or a `name` by chance, so this many must be found for each that is lost. */
const FOUND_PER_LOST = 4;
/** So many of a document's first IDs show which kinds it has. */
const SAMPLE_IDS = 32;
const SAMPLE_WORDS = 4;

interface Words {
  readonly found: Set<string>;
  readonly lost: Set<string>;
  /** Whether a word that was found is an `xmi:id`, which is not meant for people and so is seldom in a text. */
  hasXmiId: boolean;
}

/** The words of one attribute in the objects of one class. */
class Usage implements Words {
  readonly found = new Set<string>();
  readonly lost = new Set<string>();
  hasXmiId = false;
  /** The name of the first element with such a word. */
  elementName: string | undefined;
  hasText = false;
  /** How often it repeats the ID of its own object. */
  ownIds = 0;
  isLinked = false;
  /** Numbers, and words after a `#`. One document has too few of these to tell chance from proof. */
  readonly otherFound = new Set<string>();
  readonly otherLost = new Set<string>();
  holdsNumbers = false;

  /** An object seldom refers to itself. A document that declares one keyword as an ID may have lost another. */
  get holdsText(): boolean {
    if (this.hasText || this.ownIds > Math.max(this.found.size + this.otherFound.size, 1)) return true;
    return [...this.lost].some(isKeyword) && ![...this.found].some(isDeclarable);
  }
}

const isDeclarable = (word: string): boolean => isKeyword(word) && !/^(true|false)$/i.test(word);

/** The marks that set an ID apart from a word of a language: `9` for `n12`, `-` for `Shop-teas`, none for `open`. */
const marksOf = (word: string): string => [...new Set(word.replace(/\p{L}/gu, '').replace(/\d/g, '9'))].sort().join('');

/** The `n` of `n12`. */
const stemOf = (word: string): string | undefined => /^(\D+)\d+$/.exec(word)?.[1];

/** Counts the words of a document's attributes that do, and do not, name one of its objects. */
export class IdEvidence {
  readonly #usages = new Map<EStructuralFeature, Usage>();
  #forms: Set<IdForm | undefined> | undefined;
  #sample: string[] | undefined;
  #kinds: Set<IdForm | WordKind> | undefined;
  #otherIds: Set<string> | undefined;
  #hasBareReferences = false;
  #hasHashReferences = false;

  constructor(
    private readonly tree: XmlTree,
    private readonly ids: DocumentIds,
  ) {}

  noteFound(feature: EStructuralFeature, word: string, element: number): void {
    const usage = this.#usageOf(feature);
    usage.elementName ??= this.tree.localName(element);
    if (usage.found.size < MOST_WORDS * FOUND_PER_LOST) usage.found.add(word);
    usage.hasXmiId ||= this.ids.isXmiId(word);
    this.#hasBareReferences ||= formOfId(word) !== undefined && !suggestsData(feature.name);
  }

  noteLost(feature: EStructuralFeature, word: string, element: number): void {
    const usage = this.#usageOf(feature);
    usage.elementName ??= this.tree.localName(element);
    if (usage.lost.size < MOST_WORDS) usage.lost.add(word);
  }

  noteOwnId(feature: EStructuralFeature): void {
    this.#usageOf(feature).ownIds++;
  }

  noteNumber(feature: EStructuralFeature, word: string, isFound: boolean): void {
    this.#usageOf(feature).holdsNumbers = true;
    this.noteOtherWord(feature, word, isFound);
  }

  /** For a value that no list of references could be. */
  noteText(feature: EStructuralFeature): void {
    this.#usageOf(feature).hasText = true;
  }

  /** For an href, which no text would be. */
  noteLink(feature: EStructuralFeature): void {
    this.#usageOf(feature).isLinked = true;
  }

  /** For an `#id` that was found. */
  noteHashReference(feature: EStructuralFeature): void {
    this.noteLink(feature);
    this.#hasHashReferences = true;
  }

  /** For a number, or what follows a `#`. A generated ID after a `#` needs no proof, and is left out. */
  noteOtherWord(feature: EStructuralFeature, word: string, isFound: boolean): void {
    const usage = this.#usageOf(feature);
    const words = isFound ? usage.otherFound : usage.otherLost;
    if (words.size < MOST_WORDS) words.add(word);
  }

  /** The features that are references beyond doubt, although some of their words lead nowhere. */
  brokenReferences(): EStructuralFeature[] {
    const usages = [...this.#usages].filter(
      ([{ name }, usage]) =>
        usage.found.size + usage.lost.size > 0 && !usage.holdsNumbers && !suggestsData(name) && !usage.holdsText,
    );
    // An inherited feature shows up in many classes, so those of one name speak for each other.
    return [...groupBy(usages, ([{ name }]) => name).values()].flatMap((namesakes) => {
      if (namesakes.every(([, { lost }]) => lost.size === 0)) return [];
      const pooled: Words = {
        found: new Set(namesakes.flatMap(([, { found }]) => [...found])),
        lost: new Set(namesakes.flatMap(([, { lost }]) => [...lost])),
        hasXmiId: namesakes.some(([, { hasXmiId }]) => hasXmiId),
      };
      // Unrelated classes share names too, so a word needs a found one in a like element, or must look like one.
      const elements = new Set(namesakes.map(([, { found, elementName }]) => found.size > 0 && elementName));
      let marks: Set<string> | undefined;
      const looksFound = (word: string): boolean =>
        formOfId(word) !== undefined ||
        (marksOf(word) !== '' && (marks ??= new Set(Array.from(pooled.found, marksOf))).has(marksOf(word)));
      const isProven = (feature: EStructuralFeature, { lost, elementName }: Usage): boolean =>
        lost.size > 0 &&
        lost.size < MOST_WORDS &&
        this.#proves([...lost].map(formOfId), pooled) &&
        (elements.has(elementName) || [...lost].every(looksFound)) &&
        !this.hasLostOtherId(feature);
      return namesakes.flatMap(([feature, usage]) => (isProven(feature, usage) ? feature : []));
    });
  }

  /** What the document adds to its workspace's evidence. The `decided` features need none. */
  tallies(
    namespace: string,
    decided: ReadonlySet<EStructuralFeature>,
    isGuessed: (feature: EStructuralFeature) => boolean,
  ): Map<EStructuralFeature, AttributeTally> {
    const tallies = new Map<EStructuralFeature, AttributeTally>();
    for (const [feature, usage] of this.#usages) {
      if (!feature.eContainingClass.inferred) continue;
      const { holdsText, isLinked } = usage;
      const found = holdsText ? [] : [...usage.found, ...usage.otherFound];
      const lost = holdsText ? [] : [...usage.lost, ...usage.otherLost];
      if (!holdsText && !isLinked && found.length + lost.length === 0) continue;
      const attribute = attributeKey(feature, namespace);
      const mayBeProven = !suggestsData(feature.name);
      const weights = { generated: 0, plain: 0, number: 0 };
      for (const word of mayBeProven ? found : []) {
        const kind = kindOfWord(word);
        weights[kind] += weightOf(word, kind, feature.name, this.ids);
      }
      let kind: QuestionKind | undefined;
      if (!decided.has(feature)) {
        if (mayBeProven) kind = this.#kindToAsk(lost);
        if (!kind && isGuessed(feature) && this.#mayMatchByChance(feature, usage)) kind = 'data';
      }
      tallies.set(feature, {
        attribute,
        weights,
        found: found.length,
        lost: lost.length,
        samples: lost
          .slice(0, mayBeProven ? SAMPLE_WORDS : 0)
          .filter((word) => !formOfId(word) && !this.#isNumberedLikeIds(word))
          .map(intern),
        holdsText,
        isLinked,
        question: kind && questionAbout(attribute, kind),
      });
    }
    return tallies;
  }

  /** A tool may know objects by IDs that are none to us: an `xmi:uuid`, a `guid`, or an `id` in its `xmi:Extension`. */
  hasLostOtherId(feature: EStructuralFeature): boolean {
    const { lost, otherLost } = this.#usageOf(feature);
    if (!this.#otherIds) {
      const tree = this.tree;
      const isId = tree.names.map((name) => idRankOf(name.slice(name.indexOf(':') + 1)) === 0);
      this.#otherIds = new Set();
      for (let attribute = 0; attribute < tree.attributeCount; attribute++) {
        if (isId[tree.attributeNameId[attribute]]) this.#otherIds.add(tree.value(attribute));
      }
    }
    return [...lost, ...otherLost].some((word) => this.#otherIds?.has(word));
  }

  /** The one kind of all the lost words, if the document could have had such IDs. A `0` often stands for no object. */
  #kindToAsk(lost: readonly string[]): WordKind | undefined {
    if (lost.length === 0 || lost.length >= MOST_WORDS || lost.includes('0')) return undefined;
    const sortOf = (word: string): IdForm | WordKind => formOfId(word) ?? kindOfWord(word);
    const [kinds, kind] = [(this.#kinds ??= new Set(this.#firstIds.map(sortOf))), kindOfWord(lost[0])];
    const fits = (word: string): boolean => (kinds.size === 0 || kinds.has(sortOf(word))) && kindOfWord(word) === kind;
    return lost.every(fits) ? kind : undefined;
  }

  /** Numbers and plain `id` values are also ordinary data, unless the attribute's name says where it leads. */
  #mayMatchByChance({ name }: EStructuralFeature, { found, otherFound, hasXmiId, isLinked }: Usage): boolean {
    if (hasXmiId || isLinked || found.size + otherFound.size === 0 || /(?:^id|I[dD]|[_-]id)s?$/.test(name))
      return false;
    return [...found, ...otherFound].every((word) => !formOfId(word) && !suggestsLink(name, this.ids.namesOf(word)));
  }

  /** `n7` among the IDs `n1` and `n2` is no keyword, however many documents have lost it. */
  #isNumberedLikeIds(word: string): boolean {
    const stem = stemOf(word);
    return stem !== undefined && this.#firstIds.some((id) => stemOf(id) === stem);
  }

  get #firstIds(): string[] {
    if (!this.#sample) {
      this.#sample = [];
      for (const id of this.ids.all()) if (this.#sample.push(id) === SAMPLE_IDS) break;
    }
    return this.#sample;
  }

  #proves(lostForms: readonly (IdForm | undefined)[], { found, lost, hasXmiId }: Words): boolean {
    if (lostForms.every((form) => form !== undefined)) {
      const forms = (this.#forms ??= new Set(Array.from(this.ids.all(), formOfId)));
      if (!lostForms.every((form) => forms.has(form))) return false;
      if (found.size > 0) return true;
      if (lost.size > MOST_LOST_WITHOUT_FOUND) return false;
      // UUIDs are made for many purposes, and a tool that writes `#id` writes every reference so.
      return this.#hasBareReferences || (!this.#hasHashReferences && !lostForms.includes('uuid'));
    }
    // Among generated IDs, a plain word is of another kind, such as the name of a built-in type.
    if (lostForms.some(Boolean) || [...found].every(formOfId)) return false;
    return found.size >= lost.size * (hasXmiId ? 1 : FOUND_PER_LOST);
  }

  #usageOf(feature: EStructuralFeature): Usage {
    let usage = this.#usages.get(feature);
    if (!usage) this.#usages.set(feature, (usage = new Usage()));
    return usage;
  }
}
