// The smallest changes to a folder tree. Each is atomic, and can be undone.
import fs from 'node:fs';
import { URI } from '../../uri/uri.js';
import { fileError, lstatIfPresent, permissionsOf, replaceFile, temporaryBeside, rename } from './atomic-write.js';
import { foldName } from '../disk/file-identity.js';
import { digestOf } from '../disk/private-folders.js';
import { withRegularFile } from '../disk/regular-file.js';

/** What a path holds. Without a mode, something new gets the default one. */
export type PathState =
  | { readonly type: 'file'; readonly digest: string; readonly mode?: number }
  | { readonly type: 'folder'; readonly mode?: number }
  | { readonly type: 'link'; readonly target: string }
  | { readonly type: 'absent' };

export const ABSENT: PathState = { type: 'absent' };

/** A folder is only ever made where nothing is, and removed when empty. */
export interface SetStep {
  readonly kind: 'set';
  readonly path: string;
  readonly before: PathState;
  readonly after: PathState;
}

export interface MoveStep {
  readonly kind: 'move';
  readonly path: string;
  readonly to: string;
}

/** Paths are as `Boundary` gives them. */
export type Step = SetStep | MoveStep;

export function readFile(path: string): Buffer {
  return withRegularFile(URI.createFileURI(path), (file) => file.read(0, file.size));
}

export function stateOf(path: string): PathState {
  const stats = lstatIfPresent(path);
  if (!stats) return ABSENT;
  if (stats.isSymbolicLink()) return { type: 'link', target: fs.readlinkSync(path) };
  if (stats.isDirectory()) return { type: 'folder', mode: permissionsOf(stats) };
  if (!stats.isFile()) throw fileError('unwritable', path, `${path} is a pipe, socket or device. Move it away first.`);
  return { type: 'file', digest: digestOf(readFile(path)), mode: permissionsOf(stats) };
}

/** Modes do not count. */
export function isSameState(a: PathState, b: PathState): boolean {
  if (a.type === 'file' && b.type === 'file') return a.digest === b.digest;
  if (a.type === 'link' && b.type === 'link') return a.target === b.target;
  return a.type === b.type;
}

export function isOccupiedFolder(path: string): boolean {
  return lstatIfPresent(path)?.isDirectory() === true && fs.readdirSync(path).length > 0;
}

/** Whether something other than `from` itself, as on a system that ignores case, is at `to`. */
export function isInTheWay(from: string, to: string): boolean {
  const there = lstatIfPresent(to);
  return there !== undefined && !(foldName(from) === foldName(to) && there.ino === lstatIfPresent(from)?.ino);
}

/** `token` names the temporary file, so that a later process can clear it away. */
export function setState(path: string, state: PathState, token: string, content: (digest: string) => Uint8Array): void {
  const temporary = temporaryBeside(path, token);
  switch (state.type) {
    case 'file':
      return replaceFile(path, content(state.digest), temporary, state.mode);
    case 'link':
      fs.symlinkSync(state.target, temporary);
      return rename(temporary, path);
    case 'folder':
      if (state.mode === undefined) return fs.mkdirSync(path);
      fs.mkdirSync(temporary);
      fs.chmodSync(temporary, state.mode);
      return rename(temporary, path);
    case 'absent':
      return lstatIfPresent(path)?.isDirectory() ? fs.rmdirSync(path) : fs.unlinkSync(path);
  }
}

/** What `path` was called before the steps. */
export function nameBefore(steps: readonly Step[], path: string): string {
  return steps.reduceRight((name, step) => (step.kind === 'move' ? renamed(name, step.to, step.path) : name), path);
}

/** What `path` is called once `from` has become `to`. */
export function renamed(path: string, from: string, to: string): string {
  return path === from || path.startsWith(`${from}/`) ? to + path.slice(from.length) : path;
}
