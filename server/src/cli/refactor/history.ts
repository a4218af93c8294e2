import { resolve } from 'node:path';
import { IOError } from '../../io/io-error.js';
import type { HistoryEntry } from '../../io/changes/history.js';
import { WorkspaceFiles } from '../../io/changes/workspace-files.js';
import type { RestoreFlags } from '../commands/refactoring.js';
import { openRoot } from '../open-workspace.js';
import type { WorkspaceFlags } from '../options.js';
import { EXIT, printLine, refuse, UsageError } from '../terminal.js';

export function printEntry({ id, time, label, changes }: HistoryEntry): void {
  printLine(`${id}  ${new Date(time).toISOString().replace(/\.\d+/, '')}  ${label}`);
  for (const { kind, path, to } of changes)
    printLine(`  ${kind.padEnd(6)} ${path}${to === undefined ? '' : ` -> ${to}`}`);
}

function historyOf(files: WorkspaceFiles, file: string | undefined): HistoryEntry[] {
  try {
    return files.history(file === undefined ? undefined : resolve(file));
  } catch (error) {
    throw error instanceof IOError ? new UsageError(error.message) : error;
  }
}

export function runHistory(file: string | undefined, flags: WorkspaceFlags): number {
  const root = openRoot(flags);
  const entries = historyOf(new WorkspaceFiles(root), file);
  if (entries.length === 0) printLine(`No command has changed ${file ?? root}.`);
  entries.forEach(printEntry);
  return EXIT.ok;
}

export function runRestore(id: string | undefined, flags: RestoreFlags): number {
  const { file, force } = flags;
  const root = openRoot(flags);
  const files = new WorkspaceFiles(root);
  const entry = historyOf(files, file).find((each) => id === undefined || each.id === id);
  const missing = `The history of ${file ?? root} has no change`;
  if (!entry && id !== undefined) throw new UsageError(`${missing} '${id}'. 'history' lists those that it has.`);
  if (!entry) return refuse(new Error(`${missing} to restore.`));
  try {
    const restored = files.restore(entry.id, { path: file && resolve(file), force });
    if (restored) printEntry(restored);
    else printLine('The files are already as they were before that change.');
    return EXIT.ok;
  } catch (error) {
    if (error instanceof IOError) return refuse(error);
    throw error;
  }
}
