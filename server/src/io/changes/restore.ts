import { fileError } from './atomic-write.js';
import type { ChangeRecord } from './change-record.js';
import type { Planner } from './planner.js';
import {
  isOccupiedFolder,
  isSameState,
  nameBefore,
  type PathState,
  renamed,
  type SetStep,
  stateOf,
  type Step,
} from './file-steps.js';
import type { Operation, PlannedStep } from './transaction.js';

/** Undoes a whole change. Unless forced, it refuses if a file has been changed again. */
export function restoreAll(planner: Planner, record: ChangeRecord, force: boolean): Operation[] {
  const { boundary } = planner;
  const entry = (path: string): string => boundary.entry(boundary.absolute(path));
  const undoSet = ({ before, after }: SetStep, path: string): PlannedStep[] => {
    const place = boundary.absolute(path);
    if (after.type === 'folder' && isOccupiedFolder(place)) return [];
    const state = stateOf(place);
    if (!force && !isSameState(state, after) && !isSameState(state, before)) {
      const message = `${place} has been changed again since. Force the restore to replace it; the history keeps what it holds now.`;
      throw fileError('changed-on-disk', place, message);
    }
    return bringBack(planner, record, path, before);
  };
  return record.steps.toReversed().map((step) =>
    step.kind === 'move'
      ? {
          paths: () => [step.path, step.to],
          ignoresContent: true,
          plan: () => planner.move(entry(step.to), entry(step.path)),
        }
      : { paths: () => [step.path], plan: () => undoSet(step, entry(step.path)) },
  );
}

/** Gives `path` what the file held before the change, or moves the file back if it was only moved. */
export function restoreOne(planner: Planner, record: ChangeRecord, path: string): Operation {
  const { boundary } = planner;
  const trail = trailOf(record.steps, path);
  if (!trail || trail.before?.type === 'folder') {
    const place = boundary.absolute(path);
    throw fileError('missing-document', place, `The change ${record.header.id} did not touch a file ${place}.`);
  }
  const { before, firstName, lastName } = trail;
  const [first, last] = [firstName, lastName].map((name) => boundary.entry(boundary.absolute(name)));
  return {
    paths: () => [path],
    plan: () => (before ? bringBack(planner, record, path, before) : planner.move(last, first)),
  };
}

function bringBack(planner: Planner, record: ChangeRecord, path: string, state: PathState): PlannedStep[] {
  return planner.set(path, state, state.type === 'file' ? record.content(state.digest) : undefined);
}

interface Trail {
  readonly firstName: string;
  readonly lastName: string;
  /** Undefined if the file was only moved. */
  readonly before: PathState | undefined;
}

/** What the steps did to the file that was called `path` before them, or else after them. */
export function trailOf(steps: readonly Step[], path: string): Trail | undefined {
  const follow = (firstName: string): Trail | undefined => {
    let lastName = firstName;
    let before: PathState | undefined;
    for (const step of steps) {
      if (step.kind === 'move') lastName = renamed(lastName, step.path, step.to);
      else if (step.path === lastName) before ??= step.before;
    }
    return before || lastName !== firstName ? { firstName, lastName, before } : undefined;
  };
  const [asBefore, asAfter] = [follow(path), follow(nameBefore(steps, path))];
  return asBefore?.lastName !== path ? (asBefore ?? asAfter) : (asAfter ?? asBefore);
}
