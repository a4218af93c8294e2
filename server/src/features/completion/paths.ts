// The document part of a reference, one segment at a time.
import { IOError } from '../../io/io-error.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { URI } from '../../uri/uri.js';
import { mayBeModel } from '../../workspace/model-files.js';
import { Match, matcherFor, type Proposal } from './proposal.js';

export interface PathOptions {
  /** The path up to its last slash, or nothing. */
  readonly folder: string;
  /** The rest of what was typed. */
  readonly name: string;
  /** What follows a file's name: `#` where an object must be named next. */
  readonly afterFile: string;
  escape(text: string): string;
}

/** The next segments of the URIs that the workspace gives a meaning: projects, bundles, mapped prefixes, namespaces. */
function logicalSegments({ resourceSet }: LoadedDocument, folder: string): Map<string, string> {
  const { platform, uriMap } = resourceSet.uriConverter;
  const segments = new Map<string, string>();
  const add = (uri: string, detail: string): void => {
    if (!uri.startsWith(folder) || uri === folder) return;
    // A scheme goes with the segment after it, as it says little by itself.
    const next = /^(?:[^/:]+:)?\/*[^/]*\/?/.exec(uri.slice(folder.length))?.[0] ?? '';
    if (!segments.has(next)) segments.set(next, folder + next === uri ? detail : '');
  };
  for (const [kind, name] of platform.roots()) {
    add(`platform:/${kind}/${URI.encodeSegment(name, false)}/`, kind === 'plugin' ? 'plug-in' : 'project');
  }
  for (const [from, to] of uriMap) add(from.toString(), `mapped to ${resourceSet.displayName(to)}`);
  if (folder.includes(':')) for (const namespace of resourceSet.packages.namespaces()) add(namespace, 'package');
  return segments;
}

/** The folders that a written path may mean: by the document's place in its project, and on disk. */
function foldersAt({ resourceSet: { uriConverter }, uri }: LoadedDocument, folder: string): URI[] {
  const written = URI.createURI(folder || './');
  if (!written.isRelative) return [written];
  const bases = [uriConverter.platform.logicalURI(uri), uri];
  return bases.flatMap((base) => (base?.isHierarchical && !base.isRelative ? written.resolve(base) : []));
}

/** The folders and possible models in a folder, as segments. A folder's ends with a slash. */
function* entriesIn(document: LoadedDocument, folder: URI, options: PathOptions): Generator<string> {
  const converter = document.resourceSet.uriConverter;
  const place = converter.normalize(folder, document.uri);
  if (!converter.canRead(place)) return;
  const match = matcherFor(URI.decode(options.name));
  for (const name of converter.list(place)) {
    if (match(name) === Match.None || (name.startsWith('.') && !options.name.startsWith('.'))) continue;
    const segment = URI.encodeSegment(name, false);
    const uri = URI.createURI(place.toString().replace(/\/?$/, '/') + segment);
    if (converter.getAttributes(uri).directory) yield `${segment}/`;
    else if (mayBeModel(name)) yield segment;
  }
}

export function* proposePaths(document: LoadedDocument, options: PathOptions): Generator<Proposal> {
  const seen = new Set<string>();
  function* propose(segment: string, detail?: string): Generator<Proposal> {
    if (seen.has(segment)) return;
    seen.add(segment);
    const isFolder = segment.endsWith('/');
    const text = isFolder ? segment : segment + options.afterFile;
    yield {
      label: URI.decode(segment),
      kind: isFolder ? 'folder' : 'file',
      detail: detail || undefined,
      aliases: [segment],
      insertion: () => ({ parts: [options.escape(text)], continues: isFolder || options.afterFile !== '' }),
    };
  }

  try {
    for (const folder of foldersAt(document, options.folder)) {
      // Above a project lie the other projects, wherever they are on disk.
      const projects = /^platform:\/(resource|plugin)\/$/.test(folder.toString())
        ? logicalSegments(document, folder.toString())
        : [];
      for (const segment of entriesIn(document, folder, options)) yield* propose(segment);
      for (const [segment, detail] of projects) yield* propose(segment, detail);
    }
  } catch (error) {
    // Half a URI is often no URI, or leads to nothing that can be listed.
    if (!(error instanceof URIError || error instanceof IOError)) throw error;
  }
  if (/^(\.\.\/)*$/.test(options.folder) && document.uri.isHierarchical) yield* propose('../');
  for (const [segment, detail] of logicalSegments(document, options.folder)) yield* propose(segment, detail);
}
