// Finds the pairs of documents to compare: two files, or the models that differ between two revisions.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { ProgressListener } from '../../base/pacer.js';
import type { OtherDocuments } from '../../compare/diff/targets.js';
import { matchVersions } from '../../compare/matcher.js';
import type { Matching } from '../../compare/matching.js';
import { Version } from '../../compare/version.js';
import { unpackText } from '../../io/encodings/stored-text.js';
import { messageOf } from '../../io/io-error.js';
import { loadDocument } from '../../resource/load/load-document.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { Resource } from '../../resource/resource.js';
import { URI } from '../../uri/uri.js';
import { isWithin } from '../../io/disk/paths.js';
import { mayBeModel } from '../../workspace/model-files.js';
import { changedFiles } from '../../workspace/revisions/changed-files.js';
import type { Repository, Revision } from '../../workspace/revisions/repository.js';
import { visitVersions, workspaceAt } from '../../workspace/revisions/revision-workspace.js';
import type { Workspace, WorkspaceOptions } from '../../workspace/workspace.js';
import { UsageError } from '../terminal.js';

/** Two versions of a document. One is undefined if the file was added or removed. */
export interface DocumentPair {
  readonly file: string;
  readonly renamedFrom?: string;
  readonly before: LoadedDocument | undefined;
  readonly after: LoadedDocument | undefined;
  readonly others?: OtherDocuments;
}

/** Each matching keeps two documents alive. */
const MOST_MATCHINGS = 16;

export function match(before: LoadedDocument, after: LoadedDocument): Matching {
  return matchVersions(new Version(before), new Version(after));
}

/** Reads both as if they lay at `place`, so that their relative hrefs mean the same. Git names no file `/dev/null`. */
export function pairOfFiles(workspace: Workspace, files: readonly string[], place: string): DocumentPair {
  const uri = workspace.uriOf(resolve(place));
  const [before, after] = files.map((file) => {
    if (file === '/dev/null') return undefined;
    const resource = new Resource(uri, workspace.resourceSet);
    try {
      return loadDocument(resource, unpackText(uri, readFileSync(file), workspace.uriConverter.limits, {}));
    } catch (error) {
      throw new UsageError(`Cannot read ${file}: ${messageOf(error)}`);
    }
  });
  return { file: workspace.displayName(uri), before, after };
}

/** `paths` are absolute; without any, all models count. A pair's objects last only while it is read. */
export function* readRevisions<T>(
  repository: Repository,
  revisions: readonly [Revision, Revision],
  paths: readonly string[],
  options: WorkspaceOptions,
  read: (pair: DocumentPair) => T,
  onProgress?: ProgressListener,
): Iterable<T> {
  const uriOf = (file: string): URI => URI.createFileURI(join(repository.folder, file));
  const isAsked = (file: string): boolean =>
    paths.length === 0 || paths.some((path) => isWithin(path, join(repository.folder, file)));
  const changed = changedFiles(...revisions).filter(({ before, after }) => mayBeModel(after ?? before ?? ''));
  const [earlier, later] = revisions.map((revision) => workspaceAt(repository, revision, options));
  const kept = changed.flatMap(({ before, after }) => (before && after ? [[uriOf(before), uriOf(after)]] : []));
  const places = new Map(kept.map(([old, current]) => [old.toString(), current]));
  const origins = new Map(kept.map(([old, current]) => [current.toString(), old]));
  const matchings = new Map<string, Matching>();
  const others: OtherDocuments = {
    placeOf: (old) => places.get(old.toString()) ?? old,
    hasChanged: (uri) => origins.has(uri.toString()),
    matchingAt(uri) {
      const [key, old] = [uri.toString(), origins.get(uri.toString())];
      if (old && !matchings.has(key)) matchings.set(key, match(earlier.document(old), later.document(uri)));
      return matchings.get(key);
    },
  };
  const isModelIn = (workspace: Workspace, file?: string): boolean =>
    file !== undefined &&
    (paths.length > 0 ? workspace.isModel(uriOf(file)) : workspace.isModelPath(join(repository.folder, file)));
  for (const [index, { before, after }] of changed.entries()) {
    onProgress?.(index, changed.length);
    if (![before, after].some((file) => file !== undefined && isAsked(file))) continue;
    if (!isModelIn(later, after) && !isModelIn(earlier, before)) continue;
    const names = {
      file: after ?? before ?? '',
      renamedFrom: before && after && before !== after ? before : undefined,
    };
    const [old, current] = [before, after].map((file) => (file === undefined ? undefined : uriOf(file)));
    yield visitVersions(
      [
        [earlier, old],
        [later, current],
      ],
      ([before, after]) => read({ ...names, before, after, others }),
    );
    if (matchings.size > MOST_MATCHINGS) matchings.clear();
  }
}
