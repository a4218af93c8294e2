import {
  effectiveEdits,
  isMisread,
  PlanRefusal,
  textAfter,
  urisOf,
  type EditedText,
  type EditPlan,
} from './edit-plan.js';
import { IOError } from '../io/io-error.js';
import { packText } from '../io/encodings/stored-text.js';
import { encodeAsPlainUtf8 } from '../io/encodings/text-codec.js';
import { localPathOf } from '../io/uri-spelling.js';
import type { HistoryEntry } from '../io/changes/history.js';
import { WorkspaceFiles, type FileChange } from '../io/changes/workspace-files.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';

export interface ApplyOptions {
  /** Only look for the refusals that show without writing. */
  readonly dryRun?: boolean;
}

/** Carries a plan out on disk, all or nothing, each file in its own encoding. Throws a `PlanRefusal` if it cannot. */
export function applyPlan(
  workspace: Workspace,
  plan: EditPlan,
  { dryRun }: ApplyOptions = {},
): HistoryEntry | undefined {
  try {
    const files = new WorkspaceFiles(workspace.root);
    const changes = fileChangesOf(workspace, plan);
    if (dryRun) return void files.check(changes);
    const entry = files.apply(changes, { label: plan.label });
    workspace.filesChanged(urisOf(plan).map((uri) => pathOf(workspace, uri)));
    return entry;
  } catch (error) {
    if (!(error instanceof IOError || error instanceof PlanRefusal)) throw error;
    throw new PlanRefusal(`${error.message} Nothing was changed.`, { cause: error });
  }
}

function fileChangesOf(workspace: Workspace, plan: EditPlan): FileChange[] {
  const { creations = [], moves = [], deletions = [] } = plan;
  const path = (uri: URI): string => pathOf(workspace, uri);
  return [
    ...effectiveEdits(plan).map((edit): FileChange => {
      const { uri, format, tree } = edit.document;
      if (isMisread(edit.document)) throw new PlanRefusal(`${workspace.displayName(uri)} cannot be read without loss.`);
      const text = textAfter(edit);
      const content = encodeAsPlainUtf8(text, format) ?? pack(workspace, uri, text.toString(), format);
      const expected = encodeAsPlainUtf8(tree.narrowText, format) ?? tree.text;
      return { kind: 'write', path: path(uri), content, expected };
    }),
    ...creations.map(({ uri, text, format = { encoding: 'UTF-8' } }): FileChange => {
      return { kind: 'create', path: path(uri), content: pack(workspace, uri, text, format) };
    }),
    ...moves.map(({ from, to }): FileChange => ({ kind: 'move', path: path(from), to: path(to) })),
    ...deletions.map((uri): FileChange => ({ kind: 'delete', path: path(uri) })),
  ];
}

function pathOf(workspace: Workspace, uri: URI): string {
  const path = localPathOf(uri);
  if (path === undefined) throw new PlanRefusal(`${workspace.displayName(uri)} is not a file of this workspace.`);
  return path;
}

function pack(workspace: Workspace, uri: URI, text: string, format: EditedText['format']): Uint8Array {
  try {
    return packText(text, format);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new PlanRefusal(`${workspace.displayName(uri)} cannot be written: ${error.message}`);
  }
}
