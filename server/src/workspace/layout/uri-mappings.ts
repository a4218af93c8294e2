import { addTo } from '../../base/groups.js';
import { IOError } from '../../io/io-error.js';
import type { URIConverter } from '../../io/uri-converter.js';
import { uriBelow } from '../../uri/locations.js';
import { URI } from '../../uri/uri.js';
import type { Bundle } from './bundle.js';
import { configuredPath, originOf, problemIn, type Configuration, type ConfigurationProblem } from './configuration.js';
import { folderURI, hasScheme, statOf } from '../../io/disk/paths.js';
import { archiveRoot, attempt } from './reading.js';

export interface Mapping {
  readonly from: URI;
  readonly to: URI;
  /** Words a problem of this mapping as a problem at the place that declares it. */
  readonly problem: (message: string) => ConfigurationProblem;
}

/** The entries of the configuration's `uriMap`. */
export function configuredMappings(
  root: string,
  configuration: Configuration,
  problems: ConfigurationProblem[],
): Mapping[] {
  return Object.entries(configuration.uriMap).flatMap(([key, target]) => {
    const origin = originOf(configuration, 'uriMap', key);
    const problem = (message: string): ConfigurationProblem => ({ ...origin, severity: 'error', message });
    try {
      const { from, to } = parseEntry(root, key, target);
      return [from, ...fileSpelling(root, from)].map((source) => ({ from: source, to, problem }));
    } catch (error) {
      if (!(error instanceof URIError)) throw error;
      problems.push(problem(`The mapping of ${JSON.stringify(key)} is not between two URIs: ${error.message}`));
      return [];
    }
  });
}

/** EMF maps a folder only if both sides end in a slash. Where one does, or the target is a folder, both are meant to. */
function parseEntry(root: string, key: string, target: string): { from: URI; to: URI } {
  const path = hasScheme(target) ? undefined : configuredPath(root, target);
  const stats = path === undefined ? undefined : statOf(path);
  if (key.endsWith('/') && stats?.isFile() && !/\.(jar|zip)$/i.test(target)) {
    // A namespace may end in a slash, and be mapped to its metamodel.
    return { from: URI.createURI(key), to: URI.createFileURI(path!) };
  }
  const isFolder = key.endsWith('/') || /[\\/]$/.test(target) || stats?.isDirectory();
  const parse = (text: string): URI => URI.createURI(isFolder && !text.endsWith('/') ? `${text}/` : text);
  if (path === undefined) return { from: parse(key), to: parse(target) };
  if (!isFolder) return { from: parse(key), to: URI.createFileURI(path) };
  return { from: parse(key), to: stats?.isFile() ? archiveRoot(path) : folderURI(path) };
}

/** A key that is a path or a `file:` URI must also match the spelling that normalizing gives to that file. */
function fileSpelling(root: string, key: URI): URI[] {
  const written = key.isFile && !key.hasFragment ? key.toFileString() : undefined;
  if (written === undefined) return [];
  const path = configuredPath(root, written);
  const file = key.toString().endsWith('/') ? folderURI(path) : URI.createFileURI(path);
  return file.equals(key) ? [] : [file];
}

/**
 * The `uri_mapping` extensions, one for each source. `bundles` come best first, and the first whose target exists wins.
 * Call it once the platform is filled.
 */
export function contributedMappings(bundles: readonly Bundle[], converter: URIConverter): Mapping[] {
  const rivals = new Map<string, Mapping[]>();
  for (const bundle of bundles) {
    const problem = (message: string): ConfigurationProblem => problemIn(uriBelow(bundle.root, 'plugin.xml'), message);
    for (const { source, target } of bundle.extensions.mappings) {
      const mapping = attempt(() => ({ from: URI.createURI(source), to: inBundle(bundle, target), problem }));
      if (mapping) addTo(rivals, source, mapping);
    }
  }
  const leadsSomewhere = ({ to }: Mapping): boolean => attempt(() => converter.exists(to)) ?? false;
  return [...rivals.values()].map((mappings) => (mappings.length > 1 && mappings.find(leadsSomewhere)) || mappings[0]);
}

/** A location as a plugin.xml gives it: a URI, or a path from the bundle's root. */
export function inBundle(bundle: Bundle, location: string): URI {
  const uri = URI.createURI(location.replace(/^\/(?!\/)/, ''));
  return uri.isRelative ? uri.resolve(bundle.root) : uri;
}

/** Fills the converter's map, where earlier mappings win. One that would close a cycle is a problem, and left out. */
export function installMappings(
  mappings: readonly Mapping[],
  converter: URIConverter,
  problems: ConfigurationProblem[],
): void {
  for (const { from, to } of mappings.toReversed()) converter.uriMap.set(from, to);
  for (const { from, to, problem } of mappings) {
    if (converter.uriMap.get(from)?.equals(to) !== true) continue;
    const cycle = cycleFrom(from, converter);
    if (cycle === undefined) continue;
    converter.uriMap.delete(from);
    problems.push(problem(`The mapping of ${from.toString()} to ${to.toString()} is left out. ${cycle}`));
  }
}

/** The converter's account of a cycle that leads through the mapping of `from`, not merely on from it. */
function cycleFrom(from: URI, converter: URIConverter): string | undefined {
  try {
    converter.normalize(from);
    return undefined;
  } catch (error) {
    if (!(error instanceof IOError)) throw error;
    let step = converter.uriMap.lookup(from);
    for (let left = converter.uriMap.size; step && left > 0; left--) {
      step = converter.uriMap.lookup(step.result);
      if (step?.from.equals(from)) return error.message;
    }
    return undefined;
  }
}
