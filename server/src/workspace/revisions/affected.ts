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
  const affected = new Set(paths.map((path) => path.normalize()));
  const isAffected = (path: string): boolean => affected.has(path.normalize());
  const asked = uris.flatMap((uri) => localPathOf(uri) ?? []);
  const models = workspace.candidatePaths.filter((path) => hasModelExtension(path) || workspace.isModelPath(path));
  const all = [...new Set([...asked, ...models])];
  const searched = new Set<string>();
  // Of a file that is no model, only its being there counts.
  const isInBoth = (path: string): boolean =>
    [earlier, workspace].every(({ uriConverter }) => uriConverter.exists(URI.createFileURI(path)));
  let found = paths
    .filter((path) => mayBeModel(path) || !isInBoth(path))
    .map((path) => namesOf(path, [earlier, workspace]));
  while (found.length > 0) {
    if (found.includes(undefined)) return uris;
    const names = [...new Set(found.flatMap((each) => each ?? []))].filter((name) => !searched.has(name));
    if (names.length === 0) break;
    if (names.length > MOST_NAMES || names.includes('')) return uris;
    for (const name of names) searched.add(name);
    const pattern = new RegExp(names.map((name) => name.replace(/[^\w-]/g, '\\$&')).join('|'), 'i');
    const longest = Math.max(...names.map(({ length }) => length));
    const naming = all.filter(
      (path) => !isAffected(path) && mayContain(plainBytesOf(workspace, URI.createFileURI(path)), pattern, longest),
    );
    for (const path of naming) affected.add(path.normalize());
    found = naming.map((path) => namesOf(path, [workspace]));
  }
  return uris.filter((uri) => isAffected(localPathOf(uri) ?? ''));
}

function shapesLayout(path: string): boolean {
  return [CONFIGURATION_FILE, '.gitignore'].includes(basename(path)) || isJar(path) || describedBy(path) !== undefined;
}

/** What another document must contain to lead to this one. Undefined if a tool may find it without any name. */
function namesOf(path: string, workspaces: readonly Workspace[]): string[] | undefined {
  const uri = URI.createFileURI(path);
  const names = [basename(path)];
  for (const workspace of workspaces) {
    const { uriConverter } = workspace;
    for (const [from] of uriConverter.uriMap)
      if (attempt(() => uriConverter.normalize(from).equals(uri))) names.push(from.lastSegment ?? from.toString());
    if (!uriConverter.exists(uri) || !workspace.isModel(uri)) continue;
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
