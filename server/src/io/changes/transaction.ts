import fs from 'node:fs';
import { posix } from 'node:path';
import { changedOnDisk, changing, fileError, rename } from './atomic-write.js';
import { messageOf } from '../io-error.js';
import { digestOf } from '../disk/private-folders.js';
import type { Boundary } from './boundary.js';
import { ChangeRecord, newHeader } from './change-record.js';
import { entryOf, type History, type HistoryEntry } from './history.js';
import { beginJournal } from './open-records.js';
import { rollBack } from './roll-back.js';
import { readFile, setState, type SetStep, type Step } from './file-steps.js';

export interface PlannedStep {
  readonly step: Step;
  /** For a step that leaves a file. */
  readonly content?: Uint8Array;
}

/** It gives a file other content. */
interface Replacement extends PlannedStep {
  readonly step: SetStep & { readonly before: { readonly type: 'file'; readonly digest: string } };
}

export interface Operation {
  /** What it reads or changes, as `Boundary` gives it. */
  paths(): string[];
  readonly ignoresContent?: boolean;
  /** Works out the steps from what is on disk now, and changes nothing. Throws to refuse. */
  plan(): PlannedStep[];
}

export interface TransactionOptions {
  readonly label: string;
  /** Undefined keeps none. */
  readonly history: History | undefined;
  /** Called after each step, which may yet be undone. */
  readonly onStep: (step: Step) => void;
}

/**
 * Throws the refusal of any operation that does not depend on an earlier one, so most refusals touch nothing. Gives the
 * steps of the first operations, as long as each only replaces a file's content.
 */
export function preflight(root: string, operations: readonly Operation[]): Replacement[] {
  const replacements: Replacement[] = [];
  const rewritten = new Set<string>();
  const reshaped = new Set<string>();
  const aboveReshaped = new Set<string>();
  for (const [index, operation] of operations.entries()) {
    const paths = operation.paths();
    const depends = (path: string): boolean =>
      aboveReshaped.has(path) ||
      lineage(path).some((above) => reshaped.has(above)) ||
      (rewritten.has(path) && !operation.ignoresContent);
    const plan = paths.some(depends) ? undefined : changing(root, () => operation.plan());
    const onlyRewrites = plan?.every(({ step }) => step.kind === 'set' && step.before.type === step.after.type);
    if (replacements.length === index && plan?.length === 1 && isReplacement(plan[0])) replacements.push(plan[0]);
    for (const path of paths) {
      (onlyRewrites ? rewritten : reshaped).add(path);
      if (!onlyRewrites) for (const above of lineage(path)) aboveReshaped.add(above);
    }
  }
  return replacements;
}

function isReplacement(planned: PlannedStep): planned is Replacement {
  const { step } = planned;
  return step.kind === 'set' && step.before.type === 'file' && step.after.type === 'file';
}

/** A path and the folders above it, from the outside in. */
export function lineage(path: string): string[] {
  const paths: string[] = [];
  for (let current = path; current !== '.'; current = posix.dirname(current)) paths.unshift(current);
  return paths;
}

/** Runs all operations or none. Each step is logged before it is taken, so a later process can undo it too. */
export function transact(
  boundary: Boundary,
  operations: readonly Operation[],
  { label, history, onStep }: TransactionOptions,
): HistoryEntry | undefined {
  const { root } = boundary;
  const replacements = preflight(root, operations);
  const journal = changing(root, () => beginJournal(newHeader(root, label)));
  try {
    changing(root, () => {
      fs.mkdirSync(root, { recursive: true });
      replaceAll(boundary, journal, replacements, onStep);
      for (const operation of operations.slice(replacements.length)) {
        for (const planned of operation.plan()) {
          take(boundary, journal, planned);
          onStep(planned.step);
        }
      }
      if (history && journal.steps.length > 0) history.adopt(journal);
      else ChangeRecord.remove(journal.folder);
    });
  } catch (error) {
    throw afterRollBack(journal, error);
  }
  try {
    history?.prune();
  } catch {
    // The change is made, and the next one prunes again.
  }
  return history && journal.steps.length > 0 ? entryOf(journal) : undefined;
}

/** Logs the steps all at once, as each write to the log waits for the disk. Undoing one that was not taken does nothing. */
function replaceAll(
  boundary: Boundary,
  journal: ChangeRecord,
  replacements: readonly Replacement[],
  onStep: TransactionOptions['onStep'],
): void {
  for (const { step } of replacements) {
    const path = boundary.absolute(step.path);
    changing(path, () => journal.keep(step.before.digest, readUnchanged(path, step.before.digest)));
  }
  journal.push(replacements.map(({ step }) => step));
  for (const [taken, { step, content = new Uint8Array() }] of replacements.entries()) {
    const path = boundary.absolute(step.path);
    try {
      changing(path, () => readUnchanged(path, step.before.digest));
    } catch (error) {
      // Somebody else's change is not one that could not be undone.
      while (journal.steps.length > taken) journal.pop();
      throw error;
    }
    changing(path, () => setState(path, step.after, journal.header.id, () => content));
    onStep(step);
  }
}

function readUnchanged(path: string, digest: string): Buffer {
  const content = readFile(path);
  if (digestOf(content) !== digest) throw changedOnDisk(path);
  return content;
}

function take(boundary: Boundary, journal: ChangeRecord, { step, content = new Uint8Array() }: PlannedStep): void {
  const path = boundary.absolute(step.path);
  changing(path, () => {
    if (step.kind === 'set' && step.before.type === 'file')
      journal.keep(step.before.digest, readUnchanged(path, step.before.digest));
    journal.push([step]);
    if (step.kind === 'move') rename(path, boundary.absolute(step.to));
    else setState(path, step.after, journal.header.id, () => content);
  });
}

/** The error to report. */
function afterRollBack(journal: ChangeRecord, error: unknown): unknown {
  const incomplete = (detail: string): Error =>
    fileError('unwritable', journal.header.root, `${messageOf(error)} ${detail}`, error);
  try {
    const kept = rollBack(journal);
    return kept.length === 0 ? error : incomplete(`Not undone, as changed meanwhile: ${kept.join(', ')}.`);
  } catch (second) {
    return incomplete(`Undoing the change failed too (${messageOf(second)}); the next start finishes that.`);
  }
}
