import { posix } from 'node:path';
import { groupBy } from '../../base/groups.js';
import { compareText } from '../../base/order.js';
import { attempt } from '../layout/reading.js';
import { mayBeModel } from '../model-files.js';
import type { Revision } from './repository.js';

/** A file's path in two revisions. One is undefined if it was added or removed, and they differ if it was renamed. */
export interface ChangedFile {
  readonly before?: string;
  readonly after?: string;
}

export function differingPaths({ files: olds }: Revision, { files: currents }: Revision): string[] {
  const paths = [...new Set([...olds.keys(), ...currents.keys()])];
  return paths.filter((path) => olds.get(path) !== currents.get(path));
}

/** Sorted by path. */
export function changedFiles(before: Revision, after: Revision): ChangedFile[] {
  const paths = differingPaths(before, after);
  const renames = findRenames(before, after, paths.filter(mayBeModel));
  const renamed = new Set(renames.values());
  return paths.sort(compareText).flatMap((path) => {
    if (renamed.has(path)) return [];
    return {
      before: before.files.has(path) ? path : renames.get(path),
      after: after.files.has(path) ? path : undefined,
    };
  });
}

/** By new path, the old one: of the only file that went with the same content, or with like content and name or type. */
function findRenames(before: Revision, after: Revision, paths: readonly string[]): Map<string, string> {
  const removed = new Set(paths.filter((path) => !after.files.has(path)));
  const added = paths.filter((path) => !before.files.has(path));
  const renames = new Map<string, string>();
  const pairBy = (keyOf: (path: string, revision: Revision) => string | undefined): void => {
    const olds = groupBy(removed, (path) => keyOf(path, before));
    for (const [key, [path, ...rivals]] of groupBy(added, (path) =>
      renames.has(path) ? undefined : keyOf(path, after),
    )) {
      const [old, ...others] = olds.get(key) ?? [];
      if (old === undefined || rivals.length + others.length > 0) continue;
      const isSame = before.files.get(old) === after.files.get(path);
      if (!isSame && !attempt(() => shareMostLines(before.read(old), after.read(path)))) continue;
      renames.set(path, old);
      removed.delete(old);
    }
  };
  pairBy((path, { files }) => files.get(path));
  pairBy((path) => posix.basename(path));
  pairBy((path) => posix.dirname(path) + posix.extname(path));
  pairBy((path) => posix.extname(path));
  return renames;
}

function shareMostLines(...contents: [Buffer, Buffer]): boolean {
  const [olds, currents] = contents.map(
    (bytes) =>
      new Set(
        bytes
          .toString('latin1')
          .trim()
          .split(/\s*\n\s*/),
      ),
  );
  return 2 * [...olds].filter((line) => currents.has(line)).length > Math.max(olds.size, currents.size);
}
