// Remembers, for each reference by index into an open document, the text for which it was written.
import { URIConverter } from '../io/uri-converter.js';
import { givenText, readDocumentText } from '../resource/document-text.js';
import { loadDocument } from '../resource/load/load-document.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { applyChanges } from '../resource/write/text-change.js';
import type { URI } from '../uri/uri.js';
import { memoize, memoizeWeakly } from '../base/groups.js';
import type { IndexedReference, Link } from '../workspace/index/links.js';
import { indexedReference } from '../workspace/index/own-references.js';
import type { Workspace } from '../workspace/workspace.js';
import { detach } from '../base/detached-strings.js';
import type { EditPlan } from './edit-plan.js';
import { driftBetween, isByIndex, type Shift } from './shifts.js';

/** How many states of a referrer are kept, so that undoing an edit there brings back what its references meant. */
const MOST_STATES = 16;

/** The references by index that one document has into the tracked one. */
interface Referrer {
  readonly uri: URI;
  readonly fragments: readonly string[];
  place(index: number): IndexedReference;
}

interface State {
  readonly fragments: readonly string[];
  /** For each, the text in which it leads where it should. */
  meantFor: readonly Version[];
}

interface Version {
  readonly text: string;
  document?: LoadedDocument;
}

/** A plan that the editor was given. Its edits arrive one document at a time, or never. */
export class ExpectedPlan {
  /** The pairs of documents for which it has arrived in full. */
  readonly settled = new Set<string>();

  constructor(private readonly plan: EditPlan) {}

  readonly textsOf = memoize((uri: string): { before: string; after: string } | undefined => {
    const edit = this.plan.edits.find(({ document }) => document.uri.toString() === uri);
    return edit && { before: edit.document.tree.text, after: applyChanges(edit.document.tree.text, edit.changes) };
  });
}

export class ShiftTracker {
  /** By referrer, the present one last. */
  readonly #states = new Map<string, State[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly uri: URI,
  ) {}

  /** As far as the index has got: it does not wait for the rest. */
  shifts(plan?: ExpectedPlan): Shift[] {
    const now = this.workspace.document(this.uri);
    if (now.damage.length > 0) return [];
    const current: Version = { text: now.tree.text };
    const { store } = this.workspace.index.indexer;
    const links = store.linksInto(this.uri).filter(({ source }) => !store.records.get(source.toString())?.isDamaged);
    const drifts = memoize((version: Version) => memoize(driftBetween(this.#load(version, now), now)));
    const isSameStructure = memoize(({ text }: Version) => differsOnlyInValues(text, current.text));
    return [ownReferrer(now), ...links.map(referrerOf)].flatMap((referrer) => {
      const state = this.#follow(referrer, now, current, plan);
      if (!state) return [];
      const shifts = state.meantFor.flatMap((version, index) => {
        const fragment = state.fragments[index];
        const drift = isSameStructure(version) ? undefined : drifts(version)(fragment);
        return drift ? { ...referrer.place(index), ...drift, fragment } : [];
      });
      // Small steps are easier to follow than one large one.
      if (shifts.length === 0) state.meantFor = state.meantFor.map(() => current);
      return shifts;
    });
  }

  /** The referrer's state as it is now. Undefined while only one of the two documents has had a plan's edits. */
  #follow({ uri, fragments }: Referrer, now: LoadedDocument, current: Version, plan?: ExpectedPlan): State | undefined {
    const key = uri.toString();
    const isOwn = uri.equals(this.uri);
    const states = this.#states.get(key) ?? (isOwn ? this.#storedStates(now) : []);
    const last = states.at(-1);
    const isSame = (state: State | undefined): boolean =>
      state?.fragments.length === fragments.length && state.fragments.every((each, index) => each === fragments[index]);
    const enter = (state: State): State => {
      this.#states.set(key, [...states.filter((each) => !isSame(each)).slice(-MOST_STATES), state]);
      return state;
    };

    const pair = `${this.uri.toString()} ${key}`;
    const theirs = plan?.settled.has(pair) ? undefined : plan?.textsOf(key);
    const ours = theirs && plan?.textsOf(this.uri.toString());
    if (theirs) {
      const hasArrived =
        (isOwn || !isSame(last)) && readDocumentText(this.workspace.uriConverter, uri).text === theirs.after;
      if (hasArrived && current.text === (ours?.after ?? current.text)) {
        plan?.settled.add(pair);
        return enter({ fragments, meantFor: fragments.map(() => current) });
      }
      if (hasArrived ? current.text === ours?.before : isSame(last) && current.text === ours?.after) return undefined;
    }
    const known = states.findLast(isSame);
    if (known) return enter(known);
    const version = isOwn || fragments.length === 0 || this.#isUnsaved(uri) ? current : (this.#stored() ?? current);
    return enter({ fragments, meantFor: carriedOver(last, fragments, version) });
  }

  /** The first edit may come before the first look. */
  #storedStates(now: LoadedDocument): State[] {
    const stored = this.#stored();
    if (!stored || stored.text === now.tree.text) return [];
    const { fragments } = ownReferrer(this.#load(stored, now));
    return [{ fragments, meantFor: fragments.map(() => stored) }];
  }

  #stored(uri = this.uri): Version | undefined {
    const { text, failure } = readDocumentText(new URIConverter({ limits: this.workspace.uriConverter.limits }), uri);
    return failure ? undefined : { text };
  }

  #isUnsaved(uri: URI): boolean {
    const buffer = this.workspace.uriConverter.buffers.get(uri.toString());
    return buffer !== undefined && buffer !== this.#stored(uri)?.text;
  }

  /** An old text is read with today's metamodels, apart from the set's own documents. */
  #load(version: Version, { resource, resourceSet }: LoadedDocument): LoadedDocument {
    if (version.document?.resourceSet !== resourceSet)
      version.document = loadDocument(resource, givenText(version.text));
    return version.document;
  }
}

function ownReferrer(document: LoadedDocument): Referrer {
  const ordinals: number[] = [];
  const fragments: string[] = [];
  const { source } = document.tree;
  document.references.forEach((reference, ordinal) => {
    if (source[reference.start] !== '/' && !source.startsWith('#/', reference.start)) return;
    const fragment = document.fragmentOf(reference) ?? '';
    if (!isByIndex(fragment) || document.documentPartOf(reference) !== '') return;
    ordinals.push(ordinal);
    fragments.push(detach(fragment));
  });
  return { uri: document.uri, fragments, place: (index) => indexedReference(document, ordinals[index]) };
}

const referrerOf = memoizeWeakly((link: Link): Referrer => {
  const fragments: string[] = [];
  const places = link.references((number) => {
    const fragment = link.fragments.at(number);
    if (isByIndex(fragment)) fragments.push(fragment);
    return isByIndex(fragment);
  });
  return { uri: link.source, fragments, place: (index) => places[index] };
});

/** References that an edit has left alone keep their meaning; the others are meant for `version`. */
function carriedOver(last: State | undefined, fragments: readonly string[], version: Version): Version[] {
  if (!last) return fragments.map(() => version);
  const growth = fragments.length - last.fragments.length;
  const firstChanged = fragments.findIndex((each, index) => each !== last.fragments[index]);
  const lastChanged = fragments.findLastIndex((each, index) => each !== last.fragments[index - growth]);
  return fragments.map((fragment, index) => {
    const isBefore = growth === 0 || firstChanged < 0 || index < firstChanged;
    const old = isBefore ? index : index > lastChanged ? index - growth : -1;
    return last.fragments[old] === fragment ? last.meantFor[old] : version;
  });
}

/** Most keystrokes touch no tag, and then no element can have moved. */
function differsOnlyInValues(one: string, other: string): boolean {
  if (one === other) return true;
  const shorter = Math.min(one.length, other.length);
  let [head, tail] = [0, 0];
  while (head < shorter && one.charCodeAt(head) === other.charCodeAt(head)) head++;
  while (tail < shorter - head && one.charCodeAt(one.length - tail - 1) === other.charCodeAt(other.length - tail - 1))
    tail++;
  return [one, other].every((text) => !/[<>]/.test(text.slice(head, text.length - tail)));
}
