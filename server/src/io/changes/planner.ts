import fs from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { fileError, lstatIfPresent, requireWritable } from './atomic-write.js';
import { digestOf } from '../disk/private-folders.js';
import type { Boundary } from './boundary.js';
import { ABSENT, isInTheWay, isSameState, type PathState, renamed, stateOf } from './file-steps.js';
import { lineage, type PlannedStep } from './transaction.js';

/** Breaks changes down into steps, and refuses those that would harm. Paths are as `Boundary` gives them. */
export class Planner {
  constructor(readonly boundary: Boundary) {}

  requirePresent(path: string): void {
    const place = this.boundary.absolute(path);
    if (!lstatIfPresent(place)) throw fileError('missing-document', place, `There is no file or folder ${place}.`);
  }

  write(path: string, content: Uint8Array): PlannedStep[] {
    return this.set(path, { type: 'file', digest: digestOf(content) }, content);
  }

  /** A file that is replaced keeps its mode. */
  set(path: string, state: PathState, content?: Uint8Array): PlannedStep[] {
    const place = this.boundary.absolute(path);
    const before = stateOf(place);
    if (isSameState(before, state)) return [];
    if (state.type !== 'absent' && before.type !== 'absent' && [before.type, state.type].includes('folder')) {
      throw fileError(
        'already-exists',
        place,
        `${place} is a ${before.type}, not a ${state.type}. Move it away first.`,
      );
    }
    requireWritable(place);
    const after = before.type === 'file' && state.type === 'file' ? { ...state, mode: before.mode } : state;
    return [...this.makeFoldersAbove(path), { step: { kind: 'set', path, before, after }, content }];
  }

  /** Links are removed, not followed. */
  delete(path: string): PlannedStep[] {
    this.requirePresent(path);
    const paths = [path];
    for (const current of paths) {
      const place = this.boundary.absolute(current);
      if (!lstatIfPresent(place)?.isDirectory()) continue;
      for (const name of fs.readdirSync(place).sort()) paths.push(this.boundary.entry(resolve(place, name)));
    }
    return paths.reverse().flatMap((current) => this.set(current, ABSENT));
  }

  move(path: string, to: string): PlannedStep[] {
    const [source, destination] = [path, to].map((end) => this.boundary.absolute(end));
    this.requirePresent(path);
    if (path === to) return [];
    if (isInTheWay(source, destination)) {
      throw fileError(
        'already-exists',
        destination,
        `${destination} already exists. Move it away or choose another name.`,
      );
    }
    if (renamed(to, path, '') !== to) throw fileError('unwritable', source, `${source} cannot be moved into itself.`);
    requireWritable(source);
    requireWritable(destination);
    return [...this.makeFoldersAbove(to), { step: { kind: 'move', path, to } }];
  }

  /** What keeps a relative link pointing at the same file once it has been moved. */
  retarget(path: string, to: string): PlannedStep[] {
    const [source, destination] = [path, to].map((end) => this.boundary.absolute(end));
    if (!lstatIfPresent(source)?.isSymbolicLink() || dirname(source) === dirname(destination)) return [];
    const old = fs.readlinkSync(source);
    if (isAbsolute(old)) return [];
    const target = relative(dirname(destination), resolve(dirname(source), old));
    return [
      { step: { kind: 'set', path: to, before: { type: 'link', target: old }, after: { type: 'link', target } } },
    ];
  }

  private makeFoldersAbove(path: string): PlannedStep[] {
    return lineage(path)
      .slice(0, -1)
      .flatMap((folder): PlannedStep[] => {
        const place = this.boundary.absolute(folder);
        const stats = lstatIfPresent(place);
        if (!stats) return [{ step: { kind: 'set', path: folder, before: ABSENT, after: { type: 'folder' } } }];
        if (stats.isDirectory()) return [];
        throw fileError('already-exists', place, `${place} is a file, so it cannot hold ${path}.`);
      });
  }
}
