import { unlessThrown } from '../../base/errors.js';
import { documentOf } from '../../resource/document-objects.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { Position, Range } from '../../xml/line-index.js';
import type { Span } from '../../xml/xml-tree.js';
import { oneLine } from '../../query/labels.js';
import { offerAttributes } from './attributes.js';
import { cursorAt, type Cursor } from './cursor.js';
import { Drafts } from './drafts.js';
import { offerElements, offerEndTag } from './elements.js';
import { Match, matcherFor, MOST_PROPOSALS, Shortlist, type Insertion, type Offer, type Proposal } from './proposal.js';
import { offerValues } from './values.js';

export interface Completion extends Insertion, Pick<Proposal, 'label' | 'kind' | 'note' | 'detail' | 'subject'> {
  /** It starts with the text from the start of the span to the cursor, which is what editors filter by. */
  readonly filterText: string;
}

export interface Completions {
  /** The text that each of them replaces. */
  readonly span: Span;
  /** The best first. */
  readonly items: readonly Completion[];
  /** The editor must ask again as the user types on: the list was cut, or it could not narrow it by itself. */
  readonly isIncomplete: boolean;
}

/** An object of a loaded document, as plain data. */
export interface ObjectAddress {
  readonly uri: string;
  readonly element: number;
}

/** `Completions` as plain data, in lines and columns. */
export interface CompletionList {
  readonly range: Range;
  readonly items: (Omit<Completion, 'edits' | 'subject'> & {
    readonly edits: { range: Range; newText: string }[];
    readonly subject?: ObjectAddress;
  })[];
  readonly isIncomplete: boolean;
}

/** Whether the text has nothing but a prolog and the start of a first tag. */
export function isNewFile(text: string): boolean {
  return text.length <= 1024 && /^\s*(<\?xml[^<>]*>\s*)?(<?[\w:.-]*>?\s*)?$/.test(text);
}

function offerAt(document: LoadedDocument, cursor: Cursor): Offer | undefined {
  if (cursor.kind === 'end-tag') return offerEndTag(document, cursor);
  const drafts = new Drafts(document);
  if (cursor.kind === 'element') return offerElements(drafts, cursor);
  return cursor.kind === 'attribute' ? offerAttributes(drafts, cursor) : offerValues(drafts, cursor);
}

function bestOf(proposals: Iterable<Proposal>, typed: string): Proposal[] {
  const match = matcherFor(typed);
  const shortlist = new Shortlist<Proposal>();
  for (const proposal of proposals) {
    const isPrefix = proposal.isMatched || proposal.aliases?.some((alias) => match(alias) === Match.Prefix);
    shortlist.add(proposal, isPrefix ? Match.Prefix : match(proposal.label));
    if (shortlist.isFull) break;
  }
  return shortlist.items;
}

export function complete(document: LoadedDocument, offset: number): Completions | undefined {
  const { tree } = document;
  const cursor = cursorAt(document, offset);
  const offer = cursor && offerAt(document, cursor);
  if (!offer) return undefined;
  const best = bestOf(offer.proposals, tree.decode(offer.span.start, offset));
  const chosen = best.slice(0, MOST_PROPOSALS).flatMap((proposal) => {
    // A proposal may have a character that XML cannot hold.
    const insertion = unlessThrown(() => proposal.insertion(), RangeError);
    return insertion ? { ...proposal, ...insertion } : [];
  });

  // Emacs and Vim filter by the word before the cursor, so what stays in front of that word is left out of the span.
  const lead = /^.*[/:.@]/.exec(tree.source.slice(offer.span.start, offset))?.[0] ?? '';
  const kept = chosen.every(({ parts }) => parts[0].startsWith(lead)) ? lead : '';
  const span = { start: offer.span.start + kept.length, end: offer.span.end };
  const typed = tree.source.slice(span.start, offset);
  const items = chosen.map(({ label, kind, note, detail, subject, parts, edits = [], continues }): Completion => {
    const shown = oneLine(label, 200) || "''";
    const inserted = parts[0].slice(kept.length);
    const name = shown.startsWith(kept) ? shown.slice(kept.length) : shown;
    const words = kind === 'object' && inserted !== name ? `${name} ${inserted}` : name;
    return {
      ...{ label: shown, kind, note, detail, subject, continues },
      filterText: words.startsWith(typed) ? words : `${typed} ${words}`,
      parts: [inserted, ...parts.slice(1)],
      edits: edits.filter(({ start, end }) => end <= span.start || start >= span.end),
    };
  });
  // Objects are also found by ID and by path, and the next character may start a path.
  const needsUs = items.some(({ kind, label }) => kind === 'object' || !label.startsWith(kept + typed));
  return { span, items, isIncomplete: best.length > MOST_PROPOSALS || needsUs };
}

export function completeAt(document: LoadedDocument, position: Position): CompletionList | undefined {
  const { lines } = document.tree;
  const found = complete(document, lines.offsetAt(position));
  if (!found) return undefined;
  const items = found.items.map(({ edits = [], subject, ...item }) => {
    const object = subject?.();
    const home = documentOf(object);
    return {
      ...item,
      edits: edits.map((edit) => ({ range: lines.rangeOf(edit), newText: edit.text })),
      subject: object && home && { uri: home.uri.toString(), element: object.element },
    };
  });
  return { range: lines.rangeOf(found.span), items, isIncomplete: found.isIncomplete };
}
