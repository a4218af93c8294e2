import { WorkspaceFiles } from '../io/changes/workspace-files.js';
import { requireCurrent } from '../refactor/context.js';
import {
  describeNote,
  effectiveEdits,
  PlanRefusal,
  urisOf,
  type DocumentEdit,
  type EditPlan,
} from '../refactor/edit-plan.js';
import { sortChanges } from '../resource/write/text-change.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Range } from '../xml/line-index.js';
import { encodingRefusal } from './closed-files.js';
import type { EditorHost } from './editor-host.js';

export interface TextEdit {
  readonly range: Range;
  readonly newText: string;
}

/** An `EditPlan` in the editor's URIs, lines and columns. */
export interface EditorEdit {
  readonly label: string;
  readonly texts: readonly { uri: string; edits: TextEdit[] }[];
  readonly creations: readonly { uri: string; text: string }[];
  readonly moves: readonly { oldUri: string; newUri: string }[];
  readonly deletions: readonly string[];
  /** The plan's notes, each as `file:line: message`. */
  readonly consequences: readonly string[];
  readonly mentions: readonly string[];
}

/** Why the editor cannot be given the plan, if it cannot. */
export function refusalOf(host: EditorHost, workspace: Workspace, plan: EditPlan): string | undefined {
  const operations = [
    ['create', plan.creations],
    ['rename', plan.moves],
    ['delete', plan.deletions],
  ] as const;
  const [missing] = operations.find(([kind, list]) => list?.length && !host.supports(kind)) ?? [];
  if (missing) return `This editor does not let a language server ${missing} files.`;

  const zipped = effectiveEdits(plan).find(({ document }) => document.format.zipEntry !== undefined);
  if (zipped) return `${workspace.displayName(zipped.document.uri)} is zipped, so the editor cannot change it.`;
  const files = new WorkspaceFiles(workspace.root);
  const isOurs = (uri: URI): boolean =>
    workspace.uriConverter.buffers.has(uri.toString()) ||
    (uri.scheme === 'file' && files.isInside(uri.toFileString() ?? ''));
  const foreign = urisOf(plan).find((uri) => !isOurs(uri));
  return foreign && `${workspace.displayName(foreign)} is not a file of this workspace, so it is not changed.`;
}

/** Throws a `PlanRefusal` where `refusalOf` or `encodingRefusal` names a reason, or a file has changed unnoticed. */
export function editorEdit(host: EditorHost, workspace: Workspace, plan: EditPlan, remedy?: string): EditorEdit {
  const refusal = refusalOf(host, workspace, plan) ?? encodingRefusal(workspace, plan, remedy);
  if (refusal !== undefined) throw new PlanRefusal(refusal);
  const { label, creations = [], moves = [], deletions = [], consequences = [], mentions = [] } = plan;
  const named = (uri: URI): string => host.uris.toClientFile(uri);
  const texts = effectiveEdits(plan).map((edit) => ({ uri: named(edit.document.uri), edits: textEditsOf(edit) }));
  // An editor checks only the versions of its buffers, and news of a closed file may come late or never.
  for (const { document } of effectiveEdits(plan))
    if (!workspace.uriConverter.buffers.has(document.uri.toString())) requireCurrent(workspace, document);
  return {
    label,
    texts,
    creations: creations.map(({ uri, text }) => ({ uri: named(uri), text })),
    moves: moves.map(({ from, to }) => ({ oldUri: named(from), newUri: named(to) })),
    deletions: deletions.map(named),
    consequences: consequences.map((note) => describeNote(workspace, note)),
    mentions: mentions.map((note) => describeNote(workspace, note)),
  };
}

/** Rethrows any other error. */
export function refusalIn(error: unknown): { refusal: string } {
  if (error instanceof PlanRefusal) return { refusal: error.message };
  throw error;
}

export function textEditsOf({ document, changes }: DocumentEdit): TextEdit[] {
  return sortChanges(changes).map((change) => ({ range: document.tree.lines.rangeOf(change), newText: change.text }));
}
