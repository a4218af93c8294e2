import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { landingPlace, lstatIfPresent, temporaryBeside, rename } from './atomic-write.js';
import { ChangeRecord, newHeader } from './change-record.js';
import { History } from './history.js';
import { beginJournal } from './open-records.js';
import { isInTheWay, isOccupiedFolder, isSameState, nameBefore, renamed, setState, stateOf } from './file-steps.js';
import type { MoveStep, SetStep, Step } from './file-steps.js';

/**
 * Undoes the steps of a journal, the last first, and removes it. It can be cut off and run again.
 * Returns the paths that it left alone because somebody has changed them since; history keeps what they held before.
 */
export function rollBack(journal: ChangeRecord): string[] {
  let kept: string[] = [];
  for (let step = journal.steps.at(-1); step; step = journal.steps.at(-1)) {
    if (!undo(journal, step)) {
      kept.push(step.kind === 'move' ? step.to : step.path);
      if (step.kind === 'set' && step.before.type === 'file') saveInHistory(journal, step, step.before.digest);
    } else if (step.kind === 'move') kept = kept.map((path) => renamed(path, step.to, step.path));
    journal.pop();
  }
  ChangeRecord.remove(journal.folder);
  return [...new Set(kept)];
}

function undo(journal: ChangeRecord, step: Step): boolean {
  const { root } = journal.header;
  // A link that has since taken a folder's place could lead anywhere.
  const folders = (step.kind === 'move' ? [step.path, step.to] : [step.path]).map((path) => dirname(join(root, path)));
  if (folders.some((folder) => landingPlace(folder) !== folder)) return false;
  return step.kind === 'move' ? undoMove(root, step) : undoSet(journal, step);
}

function undoMove(root: string, step: MoveStep): boolean {
  const [from, to] = [join(root, step.path), join(root, step.to)];
  if (!lstatIfPresent(to)) return lstatIfPresent(from) !== undefined;
  if (isInTheWay(to, from) || !isFolder(dirname(from))) return false;
  rename(to, from);
  return true;
}

function undoSet(journal: ChangeRecord, step: SetStep): boolean {
  const { root, id } = journal.header;
  const path = join(root, step.path);
  if (!isFolder(dirname(path))) return step.before.type === 'absent';
  fs.rmSync(temporaryBeside(path, id), { recursive: true, force: true });
  const state = stateOf(path);
  if (isSameState(state, step.before)) return true;
  if (!isSameState(state, step.after) || isOccupiedFolder(path)) return false;
  setState(path, step.before, id, (digest) => journal.content(digest));
  return true;
}

function isFolder(path: string): boolean {
  return lstatIfPresent(path)?.isDirectory() ?? false;
}

function saveInHistory(journal: ChangeRecord, step: SetStep, digest: string): void {
  const { root, label } = journal.header;
  const record = beginJournal(newHeader(root, `Not undone: ${label}`));
  record.keep(digest, journal.content(digest));
  record.push([{ ...step, path: nameBefore(journal.steps, step.path) }]);
  new History(root).adopt(record);
}
