import type { LoadedDocument } from '../resource/loaded-document.js';
import { sortChanges, type TextChange } from '../resource/write/text-change.js';
import { replaceContainer } from '../uri/archive-uris.js';
import { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import { LineIndex } from '../xml/line-index.js';
import type { NarrowText } from '../xml/narrow-text.js';

/** A text as it was read. A `LoadedDocument` is one; so is any other file, with its `URIConverter.readText`. */
export type EditedText = Pick<LoadedDocument, 'uri' | 'format'> & {
  readonly tree: Pick<LoadedDocument['tree'], 'narrowText' | 'text' | 'lines'>;
  readonly damage?: LoadedDocument['damage'];
};

export interface DocumentEdit {
  readonly document: EditedText;
  readonly changes: readonly TextChange[];
}

/** A line to show the user. */
export interface Note {
  readonly uri: URI;
  /** From zero. */
  readonly line: number;
  readonly message: string;
}

/** What a fix or a refactoring does, in this order. URIs are normalized, and as they are before any move. */
export interface EditPlan {
  /** What the history and an editor's Undo menu call it. */
  readonly label: string;
  /** At most one for each document. */
  readonly edits: readonly DocumentEdit[];
  readonly creations?: readonly { readonly uri: URI; readonly text: string; readonly format?: EditedText['format'] }[];
  /** Of files or folders. */
  readonly moves?: readonly { readonly from: URI; readonly to: URI }[];
  readonly deletions?: readonly URI[];
  /** What it does beyond what was asked, at today's places. */
  readonly consequences?: readonly Note[];
  /** What may have to follow but is left alone, at its place after the plan. The likeliest come first. */
  readonly mentions?: readonly Note[];
}

/** Why a plan cannot be carried out. Nothing has been changed. */
export class PlanRefusal extends Error {
  override readonly name = 'PlanRefusal';
}

/** The workspace has changed under the plan, so another try may succeed. */
export class OutdatedPlan extends PlanRefusal {}

/** An edit that keeps only the text alive, as a plan may span more documents than fit in memory when loaded. */
export function editOf(
  { uri, format, damage, tree: { narrowText } }: Omit<EditedText, 'tree'> & { tree: { narrowText: NarrowText } },
  changes: readonly TextChange[],
): DocumentEdit {
  let lines: LineIndex | undefined;
  const tree = {
    narrowText,
    get text(): string {
      return narrowText.toString();
    },
    get lines(): LineIndex {
      return (lines ??= new LineIndex(narrowText));
    },
  };
  return { document: { uri, format, damage, tree }, changes };
}

export function textAfter({ document, changes }: DocumentEdit): NarrowText {
  return document.tree.narrowText.edited(sortChanges(changes));
}

export function describeNote(workspace: Workspace, { uri, line, message }: Note): string {
  return `${workspace.displayName(uri)}:${line + 1}: ${message}`;
}

/** Where each URI is after these moves. */
export function movedBy(moves: NonNullable<EditPlan['moves']>): (uri: URI) => URI {
  const moveFile = (uri: URI): URI => {
    const text = uri.toString();
    const found = moves.find(({ from }) => `${text}/`.startsWith(`${from.toString()}/`));
    return found ? URI.createURI(found.to.toString() + text.slice(found.from.toString().length)) : uri;
  };
  return (uri) => replaceContainer(uri, moveFile);
}

/** The edits that change something. */
export function effectiveEdits({ edits }: EditPlan): DocumentEdit[] {
  return edits.filter(({ changes }) => changes.length > 0);
}

/** Every place that the plan writes to. */
export function urisOf(plan: EditPlan): URI[] {
  const { creations = [], moves = [], deletions = [] } = plan;
  return [
    ...effectiveEdits(plan).map(({ document }) => document.uri),
    ...creations.map(({ uri }) => uri),
    ...moves.flatMap(({ from, to }) => [from, to]),
    ...deletions,
  ];
}

/** Whether the text differs from what is stored, so that writing it back would lose something. */
export function isMisread({ damage = [] }: EditedText): boolean {
  return damage.some(({ code }) => code === 'bad-encoding' || code === 'unreadable' || code === 'limit-exceeded');
}
