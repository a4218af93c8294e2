// The records of changes under way, each in a folder named ID.PID.START.HOST after the process that owns it.
import fs from 'node:fs';
import { hostname } from 'node:os';
import { basename, join } from 'node:path';
import { unlessThrown } from '../../base/errors.js';
import { rename } from './atomic-write.js';
import { systemCode } from '../io-error.js';
import { digestOf, isPrivateFolder, makePrivateFolder, stateFolder } from '../disk/private-folders.js';
import { ChangeRecord, type RecordHeader } from './change-record.js';

/** A process on another machine cannot be asked whether it lives, but no change runs this long. */
const FOREIGN_LIFETIME = 60 * 60 * 1000;

const journalsFolder = (): string => join(stateFolder(), 'journals');
const thisHost = (): string => digestOf(hostname()).slice(0, 8);

function ownedName(id: string): string {
  return join(journalsFolder(), [id, process.pid, startOf(process.pid) ?? '', thisHost()].join('.'));
}

export function beginJournal(header: RecordHeader): ChangeRecord {
  makePrivateFolder(journalsFolder());
  return ChangeRecord.create(ownedName(header.id), header);
}

/** The folders of those whose process has ended, the newest first. */
export function abandonedJournals(): string[] {
  if (!isPrivateFolder(journalsFolder())) return [];
  const names = fs.readdirSync(journalsFolder()).filter((name) => /^\w+\.\d+\.\w*\.\w+$/.test(name));
  return names
    .sort()
    .reverse()
    .map((name) => join(journalsFolder(), name))
    .filter(isAbandoned);
}

/** Takes a journal over. Undefined if another process was quicker. */
export function claimJournal(folder: string): ChangeRecord | undefined {
  const claimed = ownedName(basename(folder).split('.')[0]);
  try {
    rename(folder, claimed);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return undefined;
    throw error;
  }
  return ChangeRecord.open(claimed);
}

function isAbandoned(folder: string): boolean {
  const [, pid, start, host] = basename(folder).split('.');
  if (host !== thisHost()) {
    return Date.now() - (fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? Infinity) > FOREIGN_LIFETIME;
  }
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    // EPERM too: the number now belongs to another user's process.
    return systemCode(error) !== undefined;
  }
  return (startOf(Number(pid)) ?? start) !== start;
}

/** Tells a process from a later one with its number, where the system says when each began. */
function startOf(pid: number): string | undefined {
  if (process.platform !== 'linux') return undefined;
  const status = unlessThrown(() => fs.readFileSync(`/proc/${pid}/stat`, 'latin1'));
  const fields = status?.slice(status.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? 'ended' : fields?.[19];
}
