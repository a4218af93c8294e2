// The refactorings of the command line, for programs. Nothing watches the disk for them, so each reads it afresh.
import { resolve } from 'node:path';
import { inStoredFolder, storedPath } from '../io/disk/file-identity.js';
import { statOf } from '../io/disk/paths.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import { applyPlan } from './apply-plan.js';
import { effectiveEdits, PlanRefusal, type EditPlan } from './edit-plan.js';
import { moveFiles } from './move-files.js';
import { chosenTarget } from './rename-target.js';
import { rename } from './rename.js';

export interface RefactorOptions {
  /** Work the change out and check it, but write nothing. */
  readonly dryRun?: boolean;
  readonly signal?: AbortSignal;
}

export interface RenameOptions extends RefactorOptions {
  /** Change the element's ID, not its name. */
  readonly id?: boolean;
  /** Change this attribute, such as `nsURI`. */
  readonly feature?: string;
}

/** Paths start at the workspace's root, and have `/`. */
export interface RefactorResult {
  /** The files whose text changes, as they were named before. */
  readonly edited: string[];
  /** The lines that could not follow, such as those that may still use the old name. They count from zero. */
  readonly mentions: { readonly file: string; readonly line: number; readonly message: string }[];
  /** What `WorkspaceFiles.restore` takes. Undefined if nothing was written. */
  readonly historyId: string | undefined;
}

/** Renames the element at a URI, or at `path#fragment`, with all that depends on it. */
export async function renameElement(
  workspace: Workspace,
  element: URI | string,
  name: string,
  options: RenameOptions = {},
): Promise<RefactorResult> {
  workspace.rescan();
  const [file, fragment] = typeof element === 'string' ? splitAtHash(workspace, element) : [element, element.fragment];
  const { resourceSet } = workspace;
  const document = workspace.document(resourceSet.normalize(resourceSet.asStored(file.trimFragment())));
  const object = document.navigator.resolve(fragment ?? '');
  if (!object) throw new PlanRefusal(document.readFailure?.message ?? `There is no element ${element.toString()}.`);
  const plan = await rename(workspace, chosenTarget(object, options), name, { signal: options.signal });
  return carryOut(workspace, plan, options);
}

/** Moves a file or folder to a new path, and keeps the references into it and out of it. */
export async function moveFile(
  workspace: Workspace,
  from: string,
  to: string,
  options: RefactorOptions = {},
): Promise<RefactorResult> {
  workspace.rescan();
  const { root } = workspace;
  const move = { from: storedPath(resolve(root, from), root), to: inStoredFolder(resolve(root, to), root) };
  if (!statOf(move.from)) throw new PlanRefusal(`There is no file or folder ${move.from}.`);
  return carryOut(workspace, await moveFiles(workspace, [move], { signal: options.signal }), options);
}

/** A file's name may hold a `#`, and so may a fragment. */
function splitAtHash(workspace: Workspace, element: string): [URI, string] {
  const hashes = [...element.matchAll(/#/g)].map(({ index }) => index);
  const hash = hashes.find((index) => statOf(resolve(workspace.root, element.slice(0, index)))?.isFile());
  if (hash === undefined) throw new PlanRefusal(`${element} names no file. Write FILE#FRAGMENT.`);
  return [workspace.uriOf(element.slice(0, hash)), element.slice(hash + 1)];
}

function carryOut(workspace: Workspace, plan: EditPlan, { dryRun }: RefactorOptions): RefactorResult {
  const { mentions = [] } = plan;
  return {
    edited: effectiveEdits(plan).map(({ document }) => workspace.displayName(document.uri)),
    mentions: mentions.map(({ uri, line, message }) => ({ file: workspace.displayName(uri), line, message })),
    historyId: applyPlan(workspace, plan, { dryRun })?.id,
  };
}
