import { basename, join, resolve } from 'node:path';
import { counted, quote } from '../../base/wording.js';
import { inStoredFolder, storedPath } from '../../io/disk/file-identity.js';
import { applyPlan } from '../../refactor/apply-plan.js';
import type { RefactoringOptions } from '../../refactor/context.js';
import { describeNote, PlanRefusal, type EditPlan } from '../../refactor/edit-plan.js';
import { moveFiles } from '../../refactor/move-files.js';
import { chosenTarget, isRenamable, type RenameTarget } from '../../refactor/rename-target.js';
import { rename } from '../../refactor/rename.js';
import type { EObject } from '../../model/e-object.js';
import { describeObject } from '../../model/label.js';
import { statOf } from '../../io/disk/paths.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { RefactoringFlags } from '../commands/refactoring.js';
import { uninterrupted } from '../interrupts.js';
import { openWorkspace } from '../open-workspace.js';
import { withProgress } from '../progress.js';
import { EXIT, printable, printLine, refuse, UsageError } from '../terminal.js';
import { printEntry } from './history.js';
import { diffsOf } from './plan-diff.js';

const MOST_MENTIONS = 200;

export function runMove(source: string, destination: string, flags: RefactoringFlags): Promise<number> {
  const workspace = openWorkspace(flags);
  const from = storedPath(source);
  if (!statOf(from)) throw new UsageError(`There is no file or folder ${from}.`);
  const isIntoFolder = /[\\/]$/.test(destination)
    ? !statOf(from)?.isDirectory() || statOf(destination)
    : statOf(destination)?.isDirectory() && storedPath(destination) !== from;
  const to = isIntoFolder ? join(storedPath(destination), basename(from)) : inStoredFolder(destination);
  if (from === to) throw new UsageError(`${from} is there already.`);
  return carryOut(workspace, flags, (options) => moveFiles(workspace, [{ from, to }], options));
}

export function runRename(element: string, name: string, flags: RefactoringFlags): Promise<number> {
  if (flags.id && flags.feature !== undefined) throw new UsageError('Give either --id or --feature.');
  const workspace = openWorkspace(flags);
  const object = findObject(workspace, element);
  return carryOut(workspace, flags, (options) => rename(workspace, targetOf(object, flags), name, options));
}

function findObject(workspace: Workspace, element: string): EObject {
  // A file's name may hold a '#', and so may an annotation's source.
  const hashes = [...element.matchAll(/#/g)].map(({ index }) => index);
  const hash = hashes.find((index) => statOf(element.slice(0, index))?.isFile());
  if (hashes.length === 0)
    throw new UsageError(`${quote(element)} names no element. Write FILE#FRAGMENT, as in shop.ecore#//Item.`);
  if (hash === undefined) throw new UsageError(`There is no file ${resolve(element.slice(0, hashes[0]))}.`);
  const uri = workspace.uriOf(resolve(element.slice(0, hash)));
  workspace.evidence.settleDocument(uri);
  const document = workspace.document(uri);
  const fragment = element.slice(hash + 1);
  const object = document.navigator.resolve(fragment);
  if (object) return object;
  throw new UsageError(
    `${document.displayName} has no element ${quote(fragment)}. 'resolve' shows the step that fails.`,
  );
}

function targetOf(object: EObject, { id, feature }: RefactoringFlags): RenameTarget {
  if (feature === undefined || isRenamable(object.feature(feature))) return chosenTarget(object, { id, feature });
  throw new UsageError(`${describeObject(object)} has no single-valued attribute ${quote(feature)}.`);
}

async function carryOut(
  workspace: Workspace,
  { dryRun, allMentions }: RefactoringFlags,
  makePlan: (options: RefactoringOptions) => Promise<EditPlan>,
): Promise<number> {
  try {
    const plan = await withProgress('Planning', (onProgress) => makePlan({ onProgress }));
    const mentions = mentionLines(workspace, plan, allMentions ? Infinity : MOST_MENTIONS);
    if (dryRun) printPatch(workspace, plan, mentions);
    else await uninterrupted(() => write(workspace, plan, mentions));
    return EXIT.ok;
  } catch (error) {
    if (error instanceof PlanRefusal) return refuse(error);
    throw error;
  }
}

/** Standard output has the patch alone. */
function printPatch(workspace: Workspace, plan: EditPlan, mentions: readonly string[]): void {
  applyPlan(workspace, plan, { dryRun: true });
  for (const diff of diffsOf(workspace, plan)) printDiff(diff);
  for (const line of mentions) process.stderr.write(`${printable(line)}\n`);
}

async function write(workspace: Workspace, plan: EditPlan, mentions: readonly string[]): Promise<void> {
  const entry = await withProgress('Writing', () => applyPlan(workspace, plan));
  if (entry) printEntry(entry);
  else printLine('Nothing had to change.');
  for (const line of mentions) printLine(line);
}

function mentionLines(workspace: Workspace, { mentions = [] }: EditPlan, most: number): string[] {
  if (mentions.length === 0) return [];
  const rest = mentions.slice(most);
  const files = new Set(rest.map(({ uri }) => uri.toString())).size;
  return [
    `Check ${counted(mentions.length, 'line')} that could not follow:`,
    ...mentions.slice(0, most).map((note) => `  ${describeNote(workspace, note)}`),
    ...(rest.length > 0
      ? [`  and ${rest.length} more in ${counted(files, 'file')}, which --all-mentions also lists`]
      : []),
  ];
}

/** A terminal is shielded from the models' text, while a pipe gets a patch that applies. */
function printDiff(diff: string | Buffer): void {
  process.stdout.write(process.stdout.isTTY ? printable(diff.toString().replaceAll('\r\n', '\n'), true) : diff);
}
