import fs from 'node:fs';
import { join } from 'node:path';
import { unlessThrown } from '../../base/errors.js';
import { rename } from './atomic-write.js';
import { digestOf, isPrivateFolder, makePrivateFolder, stateFolder } from '../disk/private-folders.js';
import { ChangeRecord, timeOfId } from './change-record.js';
import type { Step } from './file-steps.js';

/** One change to a workspace, which may span many files. */
export interface HistoryEntry {
  readonly id: string;
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly label: string;
  /** In the order in which they were made. Paths are relative to the root, with `/`. */
  readonly changes: readonly HistoryChange[];
}

export interface HistoryChange {
  readonly kind: 'create' | 'write' | 'delete' | 'move';
  readonly path: string;
  readonly to?: string;
}

/** How much is kept for each workspace. The newest change stays whatever its size. */
export interface HistoryBounds {
  readonly entries: number;
  readonly bytes: number;
  readonly days: number;
}

/** @internal */
export const DEFAULT_HISTORY_BOUNDS: HistoryBounds = { entries: 200, bytes: 512 * 2 ** 20, days: 90 };

const historyFolder = (): string => join(stateFolder(), 'history');

/** @internal The records of the finished changes to one root. */
export class History {
  private readonly folder: string;

  constructor(
    root: string,
    private readonly bounds = DEFAULT_HISTORY_BOUNDS,
  ) {
    this.folder = join(historyFolder(), digestOf(root).slice(0, 20));
  }

  /** Turns a journal into history in one rename, which is the moment at which its change counts as made. */
  adopt(journal: ChangeRecord): void {
    makePrivateFolder(historyFolder());
    makePrivateFolder(this.folder);
    rename(journal.folder, join(this.folder, journal.header.id));
  }

  /** The newest first, without those that this release cannot read. */
  records(): ChangeRecord[] {
    return idsIn(this.folder).flatMap((id) => unlessThrown(() => ChangeRecord.open(join(this.folder, id))) ?? []);
  }

  prune(): void {
    let bytes = 0;
    idsIn(this.folder).forEach((id, index) => {
      const folder = join(this.folder, id);
      for (const name of fs.readdirSync(folder)) bytes += fs.statSync(join(folder, name)).size;
      const isBeyond = index >= this.bounds.entries || bytes > this.bounds.bytes || daysSince(id) > this.bounds.days;
      if (index > 0 && isBeyond) ChangeRecord.remove(folder);
    });
    this.pruneForgottenWorkspaces();
  }

  /** A workspace that is gone never prunes its own history. */
  private pruneForgottenWorkspaces(): void {
    const days = Math.max(this.bounds.days, DEFAULT_HISTORY_BOUNDS.days);
    for (const key of idsIn(historyFolder())) {
      const folder = join(historyFolder(), key);
      const [newest] = idsIn(folder);
      if (newest !== undefined && daysSince(newest) > days) fs.rmSync(folder, { recursive: true, force: true });
    }
  }
}

function idsIn(folder: string): string[] {
  const names = isPrivateFolder(folder) ? fs.readdirSync(folder) : [];
  return names
    .filter((name) => /^[0-9a-z]+$/.test(name))
    .sort()
    .reverse();
}

function daysSince(id: string): number {
  return (Date.now() - timeOfId(id)) / (24 * 60 * 60 * 1000);
}

/** @internal */
export function entryOf({ header: { id, time, label }, steps }: ChangeRecord): HistoryEntry {
  return { id, time, label, changes: steps.flatMap(describe) };
}

function describe(step: Step): HistoryChange[] {
  if (step.kind === 'move') return [step];
  const { path, before, after } = step;
  if (after.type === 'folder') return [];
  if (after.type === 'absent') return [{ kind: 'delete', path }];
  return [{ kind: before.type === 'absent' ? 'create' : 'write', path }];
}
