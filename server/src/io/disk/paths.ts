// Small questions about paths. None of them throws.
import fs from 'node:fs';
import { sep } from 'node:path';

/** What is at a path, links followed; undefined if nothing is, or we may not look. */
export function statOf(path: string): fs.Stats | undefined {
  return unlessRefused(() => fs.statSync(path, { throwIfNoEntry: false }));
}

export function isLink(path: string): boolean {
  return unlessRefused(() => fs.lstatSync(path, { throwIfNoEntry: false }))?.isSymbolicLink() ?? false;
}

/** With links followed; undefined if it cannot be reached. */
export function realPathOf(path: string): string | undefined {
  return unlessRefused(() => fs.realpathSync.native(path));
}

/** Nothing for a folder that has vanished or may not be read. */
export function entriesOf(folder: string): fs.Dirent[] {
  return unlessRefused(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
}

function unlessRefused<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

/** The folder's path with exactly one separator at its end. */
export function withSeparator(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}

/** Whether `path` is `folder` or lies below it. It compares text, so both must be spelt as `storedPath` spells them. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(withSeparator(folder));
}
