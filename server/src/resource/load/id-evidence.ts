// Without a metamodel, a word that names no object may be a broken reference or plain data. This tells them apart.
import { groupBy } from '../../base/groups.js';
import { formOfId, idRankOf, suggestsData, type IdForm } from '../../model/identifiers.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import type { XmlTree } from '../../xml/xml-tree.js';

/** Counting stops here. An attribute with so many different lost words holds data. */
const MOST_WORDS = 200;
/** With more lost targets than this and not one that is found, an attribute holds the keys of something else. */
const MOST_LOST_WITHOUT_FOUND = 3;
/** A word may equal an `id` or a `name` by chance, so this many must be found for each that is lost. */
const FOUND_PER_LOST = 4;

/** The bare words of one attribute in the objects of one class. */
interface Usage {
  readonly found: Set<string>;
  readonly lost: Set<string>;
  /** Whether a word that was found is an `xmi:id`, which is not meant for people and so is seldom in a text. */
  hasXmiId: boolean;
}

/** Counts the bare words of a document's attributes that do, and do not, name one of its objects. */
export class IdEvidence {
  readonly #usages = new Map<EStructuralFeature, Usage>();
  readonly #holdText = new Set<EStructuralFeature>();
  #forms: Set<IdForm | undefined> | undefined;
  #otherIds: Set<string> | undefined;
  #hasBareReferences = false;
  #hasHashReferences = false;

  constructor(
    private readonly tree: XmlTree,
    private readonly ids: () => Iterable<string>,
  ) {}

  noteFound(feature: EStructuralFeature, word: string, isXmiId: boolean): void {
    const usage = this.#usageOf(feature);
    if (usage.found.size < MOST_WORDS * FOUND_PER_LOST) usage.found.add(word);
    usage.hasXmiId ||= isXmiId;
    this.#hasBareReferences ||= formOfId(word) !== undefined && !suggestsData(feature.name);
  }

  noteLost(feature: EStructuralFeature, word: string): void {
    const { lost } = this.#usageOf(feature);
    if (lost.size < MOST_WORDS) lost.add(word);
  }

  /** For a value that no list of references could be. */
  noteText(feature: EStructuralFeature): void {
    this.#holdText.add(feature);
  }

  /** For an `#id` that was found. */
  noteHashReference(): void {
    this.#hasHashReferences = true;
  }

  /** The features that are references beyond doubt, although some of their words lead nowhere. */
  brokenReferences(): EStructuralFeature[] {
    const usages = [...this.#usages].filter(([feature]) => !this.#holdText.has(feature) && !suggestsData(feature.name));
    // An inherited feature shows up in many classes, so those of one name speak for each other.
    return [...groupBy(usages, ([{ name }]) => name).values()].flatMap((namesakes) => {
      const pooled: Usage = {
        found: new Set(namesakes.flatMap(([, { found }]) => [...found])),
        lost: new Set(namesakes.flatMap(([, { lost }]) => [...lost])),
        hasXmiId: namesakes.some(([, { hasXmiId }]) => hasXmiId),
      };
      const isProven = ({ lost }: Usage): boolean =>
        lost.size > 0 &&
        lost.size < MOST_WORDS &&
        this.#proves([...lost].map(formOfId), pooled) &&
        ![...lost].some((word) => this.#isOtherId(word));
      return namesakes.flatMap(([feature, usage]) => (isProven(usage) ? feature : []));
    });
  }

  #proves(lostForms: readonly (IdForm | undefined)[], { found, lost, hasXmiId }: Usage): boolean {
    if (lostForms.every((form) => form !== undefined)) {
      const forms = (this.#forms ??= new Set(Array.from(this.ids(), formOfId)));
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

  /** A tool may know objects by IDs that are none to us: an `xmi:uuid`, a `guid`, or an `id` in its `xmi:Extension`. */
  #isOtherId(word: string): boolean {
    if (!this.#otherIds) {
      const tree = this.tree;
      const isId = tree.names.map((name) => idRankOf(name.slice(name.indexOf(':') + 1)) === 0);
      this.#otherIds = new Set();
      for (let attribute = 0; attribute < tree.attributeCount; attribute++) {
        if (isId[tree.attributeNameId[attribute]]) this.#otherIds.add(tree.value(attribute));
      }
    }
    return this.#otherIds.has(word);
  }

  #usageOf(feature: EStructuralFeature): Usage {
    let usage = this.#usages.get(feature);
    if (!usage) this.#usages.set(feature, (usage = { found: new Set(), lost: new Set(), hasXmiId: false }));
    return usage;
  }
}
