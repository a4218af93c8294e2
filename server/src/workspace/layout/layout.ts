import type { Stats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { compareText } from '../../base/order.js';
import { isBuildCopy } from '../../io/mapping/nearest.js';
import type { URIConverter } from '../../io/uri-converter.js';
import { isJar, locateBundles } from './bundle-locations.js';
import { readJar, readOtherFolder, readScannedFolder, withoutShadowed, type Bundle } from './bundle.js';
import { GIT_EXCLUDE_FILE } from './checkout.js';
import { CONFIGURATION_FILE, originOf, type Configuration, type ConfigurationProblem } from './configuration.js';
import { isEcoreFile } from './declared-namespaces.js';
import { PackageCatalog } from './package-catalog.js';
import { folderURI, foldersUpward, isVast, isWithin, pathBelow, statOf } from '../../io/disk/paths.js';
import { ReaderSources } from './reader-sources.js';
import { attempt, pathOnDisk, readFileText } from './reading.js';
import { ScanRules } from './scan-rules.js';
import { configuredMappings, contributedMappings, installMappings } from './uri-mappings.js';
import { describedBy, DESCRIPTORS, isDouble, MANIFEST_FILE, overlaid, PROJECT_FILE, walk, type Walk } from './walk.js';

/** A folder as Eclipse would see it: its files, projects, bundles, URI mappings and packages. */
export class Layout {
  /** The absolute paths of all scanned regular files, sorted. */
  readonly files: readonly string[];
  readonly problems: ConfigurationProblem[] = [];
  /** The bundle and mapped files and folders outside the root. */
  readonly watchedOutside: string[];
  /** The files and folders that shape the layout and that the walk does not reach, inside the root or outside. */
  readonly unscannedPlaces: string[];
  readonly packages: PackageCatalog;
  private readonly readers: ReaderSources;

  private readonly rules: ScanRules;
  private readonly walked: Walk;
  private readonly descends: boolean;
  /** The paths at or below which external bundles are looked for. */
  private readonly bundlePlaces: string[] = [];
  private readonly unscannedBundles: readonly string[];
  private readonly projectFolders: ReadonlySet<string>;
  private fileSet: ReadonlySet<string> | undefined;

  /**
   * Fills the converter's platform and URI map, which it first clears. `shallow` says that the root is only the folder
   * of a lone file, whose subfolders are left alone unless it lies in a project.
   */
  constructor(
    private readonly root: string,
    configuration: Configuration,
    private readonly converter: URIConverter,
    shallow = false,
    overlay?: ReadonlyMap<string, boolean>,
  ) {
    converter.platform.clear();
    converter.uriMap.clear();
    converter.allowShareOf(folderURI(root));
    const enclosing = enclosingProject(root);
    this.descends = !shallow || enclosing !== undefined;
    this.rules = new ScanRules(root, configuration.exclude, (path) => readFileText(converter, path));
    this.walked = walk(this.rules, this.descends);
    if (overlay) this.walked = overlaid(this.walked, this.rules, overlay);
    this.files = this.walked.files;

    const workspace = this.readWorkspaceBundles(enclosing);
    this.projectFolders = new Set(workspace.filter(({ projectName }) => projectName).map(({ path }) => path));
    const bundles = [...this.bestFirst(workspace), ...withoutShadowed(this.readExternals(configuration), workspace)];
    this.unscannedBundles = bundles.filter(({ listEcoreFiles }) => listEcoreFiles).map(({ path }) => path);
    for (const { root: folder, projectName, links, identity, external } of bundles) {
      if (projectName) converter.platform.add('resource', projectName, folder, { external, links });
      if (identity)
        converter.platform.add('plugin', identity.id, folder, {
          external,
          version: identity.version,
          host: identity.host,
        });
    }

    const configured = configuredMappings(root, configuration, this.problems);
    installMappings([...configured, ...contributedMappings(bundles, converter)], converter, this.problems);
    const mapped = configured.flatMap(({ to }) => attempt(() => pathOnDisk(converter.normalize(to))) ?? []);
    const places = new Set([...this.bundlePlaces, ...mapped].map((path) => resolve(path)));
    this.watchedOutside = [...places].filter((path) => !isWithin(root, path) && !isVast(path)).sort();

    const described = enclosing ? DESCRIPTORS.map((name) => join(enclosing, name)) : [];
    const gitFiles = [...this.rules.checkouts.values()].flatMap(({ excludeFile, indexFile }) => [
      excludeFile,
      indexFile,
    ]);
    const shaping = new Set([
      ...places,
      ...this.walked.linkedFolders,
      ...described,
      join(root, GIT_EXCLUDE_FILE),
      ...gitFiles,
    ]);
    this.unscannedPlaces = [...shaping].filter((path) => !isVast(path) && !this.isScanned(path));

    this.readers = new ReaderSources(this.files, bundles, (path) => readFileText(converter, path));
    const sources = {
      bundles,
      readers: this.readers,
      ecoreFiles: this.files.filter(isEcoreFile),
      mappedURIs: new Set(Object.keys(configuration.uriMap)),
      isScanned: (path: string) => this.isScanned(path),
      isCopy: (path: string) => this.isCopy(path),
    };
    this.packages = new PackageCatalog(sources, converter);
  }

  /** The scanned folders, the root included. */
  get folders(): ReadonlySet<string> {
    return this.walked.folders;
  }

  get projectCount(): number {
    return this.projectFolders.size;
  }

  /** Whether the walk takes this file or folder, or would if it existed. */
  isScanned(path: string): boolean {
    return this.isScannedAs(path, statOf(path)?.isDirectory());
  }

  private isScannedAs(path: string, isFolder = this.walked.folders.has(path)): boolean {
    if (!this.descends && path !== this.root && dirname(path) !== this.root) return false;
    if (isFolder && !this.descends) return path === this.root;
    return this.rules.isScanned(path, isFolder) && !isDouble(this.rules, path, (this.fileSet ??= new Set(this.files)));
  }

  /** Whether creating, changing or deleting the path calls for a new discovery. A caller may know what is there. */
  affects(path: string, stats?: Stats): boolean {
    if (path === join(this.root, CONFIGURATION_FILE) || this.readers.consulted.has(path)) return true;
    const governs = (folder: string): boolean => isWithin(folder, this.root) || this.isScanned(folder);
    if (basename(path) === '.gitignore' && governs(dirname(path))) return true;
    if (path.endsWith(GIT_EXCLUDE_FILE) && governs(resolve(path, '../../..'))) return true;
    const { checkouts } = this.rules;
    if (basename(path) === '.git' && this.folders.has(dirname(path)))
      return checkouts.has(dirname(path)) !== !!statOf(path);
    for (const checkout of checkouts.values())
      if (path === checkout.excludeFile || (path === checkout.indexFile && checkout.isOutdated())) return true;
    const described = describedBy(path);
    if (described && governs(described.folder)) return true;

    const isFolder = (stats ?? statOf(path))?.isDirectory();
    if (!this.isScannedAs(path, isFolder)) return this.affectsUnscannedBundles(path, isFolder);
    // A watcher may report a folder that came or went, and nothing of what is in it.
    return isJar(path) || (isFolder ?? false) !== this.walked.folders.has(path);
  }

  /** `isFolder` is undefined for a path that is gone. */
  private affectsUnscannedBundles(path: string, isFolder: boolean | undefined): boolean {
    const holdsBundle = this.unscannedBundles.some((bundle) => isWithin(path, bundle));
    const liesInBundle = this.unscannedBundles.some((bundle) => isWithin(bundle, path));
    const holdsPlace = this.bundlePlaces.some((place) => isWithin(path, place));
    const liesInPlace = this.bundlePlaces.some((place) => isWithin(place, path));
    if (isFolder) return (holdsPlace || liesInPlace) && !holdsBundle && !liesInBundle;
    if (holdsBundle || holdsPlace) return true;
    if (describedBy(path)) return liesInPlace || liesInBundle;
    return isEcoreFile(path) ? liesInBundle : liesInPlace && isJar(path);
  }

  private readWorkspaceBundles(enclosing: string | undefined): Bundle[] {
    const bundles = [...this.walked.descriptors]
      .filter(([folder]) => isWithin(this.root, folder))
      .map(([folder, descriptors]) => readScannedFolder(folder, descriptors, this.converter));
    const around = enclosing === undefined || enclosing === this.root ? [] : [enclosing];
    return [...bundles, ...around.flatMap((folder) => readOtherFolder(folder, false, this.converter) ?? [])];
  }

  private readExternals(configuration: Configuration): Bundle[] {
    const jars = new Set<string>();
    const folders = new Set(this.walked.linkedFolders);
    for (const entry of configuration.bundles) {
      const found = locateBundles(this.root, entry, (path) => readFileText(this.converter, path));
      this.bundlePlaces.push(found.base);
      for (const jar of found.jars) jars.add(jar);
      for (const folder of found.folders) folders.add(folder);
      if (found.jars.length + found.folders.length > 0) continue;
      const problem = statOf(found.base)
        ? `no jar or bundle folder matches in ${found.base}`
        : `${found.base} is absent`;
      const message = `${JSON.stringify(entry)} in "bundles" gives no bundles: ${problem}. Correct the path, or build or install what belongs there.`;
      this.problems.push({ ...originOf(configuration, 'bundles', entry), severity: 'warning', message });
    }
    const read = (jar: string): Bundle | Bundle[] => readJar(jar, this.converter, this.problems) ?? [];
    const lyingAround = this.files.filter((file) => isJar(file) && !jars.has(file));
    return [
      ...[...jars].flatMap(read),
      ...[...folders]
        .filter((folder) => !this.walked.descriptors.has(folder))
        .flatMap((folder) => readOtherFolder(folder, true, this.converter) ?? []),
      ...lyingAround.flatMap(read).filter((bundle) => bundle.identity),
    ];
  }

  private bestFirst(bundles: readonly Bundle[]): Bundle[] {
    const copies = new Set(bundles.filter(({ path }) => this.isCopy(join(path, PROJECT_FILE))));
    return bundles.toSorted((a, b) => Number(copies.has(a)) - Number(copies.has(b)) || compareText(a.path, b.path));
  }

  /** Whether a file lies under src/, bin/ or target/ of its project, or its whole project is a build's output. */
  private isCopy(path: string): boolean {
    if (!isWithin(this.root, path)) return false;
    const base = foldersUpward(dirname(path)).find((at) => at === this.root || this.projectFolders.has(at))!;
    return isBuildCopy(pathBelow(base, path)) || /(^|\/)(bin|target)\//.test(pathBelow(this.root, path));
  }
}

/** The nearest folder, from the root upward, that is a project or bundle. */
function enclosingProject(root: string): string | undefined {
  const isProject = (folder: string): boolean =>
    [PROJECT_FILE, MANIFEST_FILE].some((name) => statOf(join(folder, name)));
  return foldersUpward(root).find((folder) => !isVast(folder) && isProject(folder));
}
