import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { isWithin } from '../disk/paths.js';
import { changing, fileError, landingPlace } from './atomic-write.js';

/** Turns the paths that callers give into ones that are relative to the root, free of links, and written with `/`. */
export class Boundary {
  /** With its links resolved. */
  readonly root: string;

  constructor(private readonly givenRoot: string) {
    this.root = changing(givenRoot, () => landingPlace(givenRoot));
  }

  absolute(path: string): string {
    return join(this.root, path);
  }

  /** The file that a write to `path` reaches. */
  target(path: string): string {
    return this.confine(path, landingPlace);
  }

  /** The folder entry that `path` names: a link there is meant itself. */
  entry(path: string): string {
    return this.confine(path, (given) => join(landingPlace(dirname(given)), basename(given)));
  }

  private confine(path: string, locate: (given: string) => string): string {
    const given = resolve(this.givenRoot, path);
    const place = changing(given, () => locate(given));
    const inside = relative(this.root, place).split(sep).join('/');
    const subject = place === given ? given : `${given} leads to ${place}, which`;
    if (inside === '' || !isWithin(this.root, place)) {
      throw fileError(
        'outside-workspace',
        given,
        `${subject} is not inside ${this.root}. Only files there are changed.`,
      );
    }
    // Git runs what its folder holds, and a cloned link can point there.
    if (/(?:^|\/)\.git(?:\/|$)/i.test(inside)) {
      throw fileError('outside-workspace', given, `${subject} belongs to Git, whose files are never changed.`);
    }
    return inside;
  }
}
