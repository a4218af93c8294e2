// Which documents a change can affect. It searches their bytes for names.
import { basename, join } from 'node:path';
import { dialectOfNamespace } from '../../dialects/dialects.js';
import { localPathOf } from '../../io/uri-spelling.js';
import { URI } from '../../uri/uri.js';
import { mayContain, plainBytesOf } from '../byte-search.js';
import { isJar } from '../layout/bundle-locations.js';
import { CONFIGURATION_FILE } from '../layout/configuration.js';
import { attempt } from '../layout/reading.js';
import { describedBy } from '../layout/walk.js';
import { hasModelExtension, mayBeModel } from '../model-files.js';
import type { Workspace } from '../workspace.js';

/** With more names than this, the search would save nothing. */
const MOST_NAMES = 200;
const HEAD_BYTES = 16_384;
/** The end of a name that no URI and no XML writes in another way. */
const PLAIN_END = /[\w.-]*$/;
const DECLARED_NAMESPACE = /\b(?:nsURI|URI|targetNamespace)\s*=\s*["']([^"'<]*)/g;
const USED_NAMESPACE = /\bxmlns(?::[^\s=]+)?\s*=\s*["']([^"'<]*)/g;

/**
 * Those of `uris` that have changed, or that name one that has, be it by way of others. It errs on the side of more.
 * `files` are paths from the root, and `earlier` is the workspace before they changed.
 */
export function affectedBy(
  files: readonly string[],
  workspace: Workspace,
  earlier: Workspace,
  uris: readonly URI[],
): readonly URI[] {
  const paths = files.map((file) => join(workspace.root, file));
  if (paths.some(shapesLayout)) return uris;
  // The two have one configuration, which the earlier workspace has not read yet.
  earlier.uriConverter.limits = workspace.configuration.limits;
  const affected = new Set(paths.map((path) => path.normalize()));
  const isAffected = (path: string): boolean => affected.has(path.normalize());
  const asked = uris.flatMap((uri) => localPathOf(uri) ?? []);
  const models = workspace.candidatePaths.filter((path) => hasModelExtension(path) || workspace.isModelPath(path));
  const all = [...new Set([...asked, ...models])];
  const searched = new Set<string>();
  const stems = new Set<string>();
  const withStem = new Set<string>();
  // Of a file that is no model, only its being there counts.
  const isInBoth = (path: string): boolean =>
    [earlier, workspace].every(({ uriConverter }) => uriConverter.exists(URI.createFileURI(path)));
  let found = paths
    .filter((path) => mayBeModel(path) || !isInBoth(path))
    .map((path) => namesOf(path, workspace, earlier));
  while (found.length > 0) {
    if (found.includes(undefined)) return uris;
    const names = [...new Set(found.flatMap((each) => each ?? []))].filter((name) => !searched.has(name));
    if (names.length === 0) break;
    if (names.length > MOST_NAMES || names.includes('')) return uris;
    for (const name of names) searched.add(name);
    // The files of one model mostly share a stem, so a search of all documents for that serves the next rounds too.
    const newStems = names.map(stemOf).filter((stem) => !stems.has(stem));
    const unsuspected = all.filter((path) => !withStem.has(path) && !isAffected(path));
    for (const path of containing(workspace, unsuspected, newStems)) withStem.add(path);
    for (const stem of newStems) stems.add(stem);
    const naming = containing(
      workspace,
      [...withStem].filter((path) => !isAffected(path)),
      names,
    );
    for (const path of naming) affected.add(path.normalize());
    found = naming.map((path) => namesOf(path, workspace));
  }
  return uris.filter((uri) => isAffected(localPathOf(uri) ?? ''));
}

function stemOf(name: string): string {
  return name.replace(/(?<=\w\.)\w+$/, '');
}

/** The files that may hold one of the words, in any letter case. */
function containing(workspace: Workspace, paths: readonly string[], words: readonly string[]): string[] {
  if (words.length === 0) return [];
  const pattern = new RegExp(words.map((word) => word.replace(/[^\w-]/g, '\\$&')).join('|'), 'i');
  const longest = Math.max(...words.map(({ length }) => length));
  return paths.filter((path) => mayContain(plainBytesOf(workspace, URI.createFileURI(path)), pattern, longest));
}

function shapesLayout(path: string): boolean {
  return [CONFIGURATION_FILE, '.gitignore'].includes(basename(path)) || isJar(path) || describedBy(path) !== undefined;
}

/** What another document must contain to lead to this one. Undefined if a tool may find it without any name. */
function namesOf(path: string, today: Workspace, ...earlier: Workspace[]): string[] | undefined {
  const uri = URI.createFileURI(path);
  const names = [basename(path)];
  for (const [from] of today.uriConverter.uriMap)
    if (attempt(() => today.uriConverter.normalize(from).equals(uri))) names.push(from.lastSegment ?? from.toString());
  const isModelIn = (workspace: Workspace): boolean => workspace.uriConverter.exists(uri) && workspace.isModel(uri);
  // Asking the earlier workspace makes it scan its folder, so a model of today is taken to have been one.
  const versions = isModelIn(today) ? [today, ...earlier] : earlier.filter(isModelIn);
  for (const workspace of versions) {
    const { uriConverter } = workspace;
    const text =
      plainBytesOf(workspace, uri)?.toString('latin1') ?? attempt(() => uriConverter.readText(uri).text) ?? '';
    for (const [, namespace] of text.slice(0, HEAD_BYTES).matchAll(USED_NAMESPACE))
      if (dialectOfNamespace(namespace)?.search) return undefined;
    for (const [, namespace] of text.matchAll(DECLARED_NAMESPACE)) if (namespace !== '') names.push(namespace);
  }
  return names.map(searchable);
}

/** A namespace without its version, as another version's may stand in for it; else what is safe of a name. */
function searchable(name: string): string {
  const isNamespace = /^[a-z][\w+.-]*:[\w./:#-]+$/i.test(name);
  return isNamespace ? name.replace(/(?<=\w)[/_-]v?\d[\d.]*$/, '') : (PLAIN_END.exec(name)?.[0] ?? '');
}
