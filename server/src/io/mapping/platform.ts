import { addTo } from '../../base/groups.js';
import { compareText } from '../../base/order.js';
import { encodePath } from '../../uri/escapes.js';
import { URI } from '../../uri/uri.js';
import { isBuildCopy, placeOf, sharedPrefixLength } from './nearest.js';
import { cleanPath, locationOf, uriBelow, withFragmentOf } from '../../uri/locations.js';
import { canonicalURI, shareOf } from '../uri-spelling.js';

export type PlatformKind = 'resource' | 'plugin';

export interface PlatformRootOptions {
  readonly version?: string;
  /** A configured bundle, not a project of the workspace. */
  readonly external?: boolean;
  /** @internal The bundle that this one is a fragment of. */
  readonly host?: string;
  /** @internal */
  readonly links?: readonly ProjectLink[];
}

/** @internal A folder or file that a project shows at a path of its own, and that lies elsewhere. */
export interface ProjectLink {
  readonly path: string;
  readonly target: URI;
}

interface Root extends PlatformRootOptions {
  readonly kind: PlatformKind;
  readonly name: string;
  /** Canonical, with a trailing slash. */
  readonly folder: URI;
}

/** The projects and bundles that `platform:/resource` and `platform:/plugin` URIs name. */
export class Platform {
  /** @internal Grows with each change. */
  version = 0;
  private readonly byName = new Map<string, Root[]>();
  private readonly byFolder = { resource: new Map<string, Root>(), plugin: new Map<string, Root>() };
  private readonly fragmentsByHost = new Map<string, Root[]>();
  /** By where a link leads, with a trailing slash: its URI in the first project that has it. */
  private readonly linksByTarget = new Map<string, string>();
  private readonly shares = new Set<string | undefined>();
  /** Choosing between namesakes asks for the same few roots over and over. */
  private folders = new WeakMap<URI, URI | undefined>();
  /** A document asks for its own with each of its relative hrefs. */
  private logical = new WeakMap<URI, URI | undefined>();

  /** @internal Whether a file is there, which decides between a bundle and its fragments. */
  holds: (file: URI) => boolean = () => true;

  /** `name` is plain text, not escaped. A jar's folder is `archive:file:/x.jar!/`. */
  add(kind: PlatformKind, name: string, folder: URI, options: PlatformRootOptions = {}): void {
    const location = locationOf(canonicalURI(folder)).replace(/\/?$/, '/');
    const root = { ...options, kind, name, folder: URI.createURI(location) };
    addTo(this.byName, name.normalize(), root);
    this.byFolder[kind].set(location, root);
    if (root.host) addTo(this.fragmentsByHost, root.host, root);
    for (const { path, target } of root.links ?? []) {
      const place = locationOf(canonicalURI(target)).replace(/\/?$/, '/');
      // A link to a folder around the project would claim all the files that have nothing to do with it.
      if (!location.startsWith(place) && !this.linksByTarget.has(place))
        this.linksByTarget.set(place, `${platformFolder(root)}${encodePath(path)}`);
    }
    this.shares.add(shareOf(folder));
    this.noteChange();
  }

  clear(): void {
    this.byName.clear();
    this.byFolder.resource.clear();
    this.byFolder.plugin.clear();
    this.fragmentsByHost.clear();
    this.linksByTarget.clear();
    this.shares.clear();
    this.noteChange();
  }

  /** @internal The kind and name of each project and bundle. */
  roots(): [PlatformKind, string][] {
    return [...this.byName.values()].flat().map(({ kind, name }) => [kind, name]);
  }

  /** Where a platform URI leads. Projects and bundles stand in for each other; `near` decides between namesakes. */
  locate(platformURI: URI, near?: URI): URI | undefined {
    const place = this.rootsNamedBy(platformURI);
    if (!place) return undefined;
    const { roots, kind, rest } = place;
    const root = lieApart(roots) ? choose(roots, kind, near) : roots[0];
    const project = roots.find(({ folder, links }) => links?.length && folder.equals(root.folder));
    const own = throughLink(project?.links ?? [], rest) ?? below(root.folder, rest);
    const fragments = kind === 'plugin' ? this.fragmentsByHost.get(root.name) : undefined;
    const found = fragments && [own, ...fragments.map(({ folder }) => below(folder, rest))].find(this.holds);
    return withFragmentOf(platformURI, found ?? own);
  }

  /** @internal Whether `near`, or which files exist, has a say in where a platform URI leads. */
  hasAlternatives(platformURI: URI): boolean {
    const roots = this.rootsNamedBy(platformURI)?.roots ?? [];
    return lieApart(roots) || roots.some(({ name }) => this.fragmentsByHost.has(name));
  }

  /** The URI that a file has in Eclipse: by the innermost project that holds it, else by its bundle or a link. */
  logicalURI(physical: URI): URI | undefined {
    if (!this.logical.has(physical)) this.logical.set(physical, this.findLogicalURI(physical));
    return this.logical.get(physical);
  }

  private findLogicalURI(physical: URI): URI | undefined {
    const location = locationOf(canonicalURI(physical));
    const root = this.enclosingRoot(location);
    const logical = root
      ? platformFolder(root) + location.slice(root.folder.toString().length)
      : this.linkedName(location);
    return logical === undefined ? undefined : withFragmentOf(physical, URI.createURI(logical));
  }

  private linkedName(location: string): string | undefined {
    const [innermost] = [...this.linksByTarget]
      .filter(([place]) => `${location}/`.startsWith(place))
      .sort(([a], [b]) => b.length - a.length);
    return innermost && innermost[1] + location.slice(innermost[0].length - 1);
  }

  /** The folder of the project or bundle that `logicalURI` goes by, with a trailing slash. */
  rootOf(physical: URI): URI | undefined {
    if (!this.folders.has(physical)) {
      this.folders.set(physical, this.enclosingRoot(locationOf(canonicalURI(physical)))?.folder);
    }
    return this.folders.get(physical);
  }

  /** @internal */
  liesOnShare(share: string): boolean {
    return this.shares.has(share);
  }

  private noteChange(): void {
    this.version++;
    this.folders = new WeakMap();
    this.logical = new WeakMap();
  }

  private rootsNamedBy(platformURI: URI): { roots: readonly Root[]; kind: string; rest: string } | undefined {
    if (platformURI.scheme !== 'platform') return undefined;
    const path = cleanPath(URI.decode(locationOf(platformURI).slice('platform:'.length)));
    const [, kind, name, rest] = /^\/(resource|plugin|fragment)\/([^/]+)\/?(.*)$/s.exec(path) ?? [];
    if (name === undefined) return undefined;
    if (kind === 'resource') {
      const roots = this.byName.get(name.normalize());
      return roots && { roots, kind, rest };
    }
    const roots = this.byName.get(name.normalize()) ?? this.byName.get(withoutBundleVersion(name).normalize());
    return roots && { roots, kind: 'plugin', rest };
  }

  private enclosingRoot(location: string): Root | undefined {
    const path = `${location}/`;
    let bundle: Root | undefined;
    for (let slash = location.length; slash > 0; slash = path.lastIndexOf('/', slash - 1)) {
      const folder = path.slice(0, slash + 1);
      const project = this.byFolder.resource.get(folder);
      if (project) return project;
      bundle ??= this.byFolder.plugin.get(folder);
    }
    return bundle;
  }
}

/** @internal Eclipse takes `ID_1.2.3` for the bundle that is installed, whatever its version. */
export function withoutBundleVersion(name: string): string {
  return name.replace(/_\d+(\.\d+(\.\d+(\.[\w-]+)?)?)?$/, '');
}

function platformFolder({ kind, name }: Root): string {
  return `platform:/${kind}/${URI.encodeSegment(name, false)}/`;
}

function below(folder: URI | string, path: string): URI {
  return canonicalURI(uriBelow(folder, path));
}

/** Where a path in a project leads, if it passes through a link. The innermost counts. */
function throughLink(links: readonly ProjectLink[], path: string): URI | undefined {
  const [link] = links
    .filter((each) => `${path}/`.startsWith(`${each.path}/`))
    .sort((a, b) => b.path.length - a.path.length);
  return link && below(link.target.toString().replace(/\/$/, ''), path.slice(link.path.length));
}

/** Most plug-in projects are a project and a bundle of one name. */
function lieApart(roots: readonly Root[]): boolean {
  return roots.some(({ folder }) => !folder.equals(roots[0].folder));
}

function choose(roots: readonly Root[], kind: string, near: URI | undefined): Root {
  let rivals = highest(roots, (root) => Number(!root.external));
  rivals = highest(rivals, (root) => Number(root.kind === kind));
  if (near) rivals = highest(rivals, (root) => sharedPrefixLength(root.folder, near));
  // A `src` folder above all of them says nothing about which one is the copy.
  const common = Math.min(...rivals.map((root) => sharedPrefixLength(root.folder, rivals[0].folder)));
  const ownPath = (root: Root): string[] => placeOf(root.folder).slice(common + 1);
  rivals = highest(rivals, (root) => Number(!isBuildCopy(ownPath(root).join('/'))));
  return rivals.sort((a, b) => compareVersions(b.version, a.version) || compareText(`${a.folder}`, `${b.folder}`))[0];
}

function highest(roots: readonly Root[], score: (root: Root) => number): Root[] {
  const scores = roots.map(score);
  const best = Math.max(...scores);
  return roots.filter((_, index) => scores[index] === best);
}

/** @internal OSGi's order: three numbers, then the qualifier as text. */
export function compareVersions(a = '', b = ''): number {
  const [left, right] = [a.split('.'), b.split('.')];
  for (let part = 0; part < 3; part++) {
    const difference = (parseInt(left[part]) || 0) - (parseInt(right[part]) || 0);
    if (difference !== 0) return difference;
  }
  return compareText(left[3] ?? '', right[3] ?? '');
}
