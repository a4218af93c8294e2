import { join, resolve } from 'node:path';
import { entriesOf, foldersUpward, isNetworkShare, pathBelow, statOf } from '../../io/disk/paths.js';
import lazy from '../../base/lazy-libraries.cjs';
import { configuredPath } from './configuration.js';
import { DESCRIPTORS } from './walk.js';

/** What one entry of `bundles` stands for. */
export interface BundleLocations {
  /** The file or folder in which a change may change the result. */
  readonly base: string;
  readonly jars: string[];
  readonly folders: string[];
}

/** Where an Eclipse installation starts, from the folder that a user would name: macOS wraps it in an app. */
const INSTALLATION_FOLDERS = ['.', 'Contents/Eclipse', 'Eclipse.app/Contents/Eclipse'];
const INSTALLED_BUNDLES_FILE = 'configuration/org.eclipse.equinox.simpleconfigurator/bundles.info';

export function isJar(path: string): boolean {
  return /\.jar$/i.test(path);
}

export function locateBundles(
  root: string,
  entry: string,
  readFile: (path: string) => string | undefined,
): BundleLocations {
  const { base, matches } = expand(root, entry);
  const paths = matches.flatMap((path) => (isBundleFolder(path) ? [path] : (contentOf(path, readFile) ?? [path])));
  const kinds = paths.map((path) => ({ path, stats: statOf(path) }));
  return {
    base,
    // A file that is named outright is taken for an archive whatever its extension.
    jars: kinds.filter(({ path, stats }) => stats?.isFile() && (isJar(path) || path === base)).map(({ path }) => path),
    folders: kinds.filter(({ path, stats }) => stats?.isDirectory() && isBundleFolder(path)).map(({ path }) => path),
  };
}

function expand(root: string, entry: string): { base: string; matches: string[] } {
  const literal = configuredPath(root, entry);
  // The part that exists is no pattern, even if it looks like one: "Program Files (x86)".
  const existing = foldersUpward(literal).find((path) => statOf(path)) ?? literal;
  const { base, glob } = lazy.picomatch().scan(pathBelow(existing, literal));
  if (glob === '') return { base: literal, matches: [literal] };
  const cwd = join(existing, base);
  const options = { cwd, onlyFiles: false, expandDirectories: false, followSymbolicLinks: !glob.includes('**') };
  const matches = lazy
    .tinyglobby()
    .globSync(glob, options)
    .map((match) => resolve(cwd, match));
  return { base: cwd, matches: matches.sort() };
}

function isBundleFolder(path: string): boolean {
  return !isJar(path) && DESCRIPTORS.some((descriptor) => statOf(join(path, descriptor)) !== undefined);
}

/** What may be bundles in an Eclipse installation or a folder of bundles. Undefined for a file. */
function contentOf(folder: string, readFile: (path: string) => string | undefined): string[] | undefined {
  if (!statOf(folder)?.isDirectory()) return undefined;
  const homes = INSTALLATION_FOLDERS.map((name) => join(folder, name));
  return [
    ...childrenOf(folder),
    ...homes.flatMap((home) => [
      ...childrenOf(join(home, 'plugins')),
      ...childrenOf(join(home, 'dropins')),
      ...installedBundles(home, readFile(join(home, INSTALLED_BUNDLES_FILE)) ?? ''),
    ]),
  ];
}

function childrenOf(folder: string): string[] {
  const children = entriesOf(folder).map((entry) => join(folder, entry.name));
  return children.sort();
}

/** The Eclipse Installer keeps bundles in a shared pool, and lists them as `id,version,location,level,started`. */
function installedBundles(home: string, list: string): string[] {
  const locations = list.split('\n').flatMap((line) => (line.startsWith('#') ? [] : (line.split(',')[2] ?? [])));
  return locations
    .filter((location) => !isNetworkShare(location))
    .map((location) => resolve(home, location.replace(/^file:(\/(?=[a-z]:))?/i, '')));
}
