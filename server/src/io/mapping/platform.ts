import { compareText } from '../../base/order.js';
import { URI } from '../../uri/uri.js';
import { isBuildCopy, placeOf, sharedPrefixLength } from './nearest.js';
import { cleanPath, encodePath, locationOf, withFragmentOf } from '../../uri/locations.js';
import { canonicalURI, shareOf } from '../uri-spelling.js';

export type PlatformKind = 'resource' | 'plugin';

export interface PlatformRootOptions {
  readonly version?: string;
  /** A configured bundle, not a project of the workspace. */
  readonly external?: boolean;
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
  private readonly shares = new Set<string | undefined>();
  /** Choosing between namesakes asks for the same few roots over and over. */
  private folders = new WeakMap<URI, URI | undefined>();
  /** A document asks for its own with each of its relative hrefs. */
  private logical = new WeakMap<URI, URI | undefined>();

  /** `name` is plain text, not escaped. A jar's folder is `archive:file:/x.jar!/`. */
  add(kind: PlatformKind, name: string, folder: URI, options: PlatformRootOptions = {}): void {
    const location = locationOf(canonicalURI(folder)).replace(/\/?$/, '/');
    const root = { ...options, kind, name, folder: URI.createURI(location) };
    const namesakes = this.byName.get(name.normalize()) ?? [];
    namesakes.push(root);
    this.byName.set(name.normalize(), namesakes);
    this.byFolder[kind].set(location, root);
    this.shares.add(shareOf(folder));
    this.noteChange();
  }

  clear(): void {
    this.byName.clear();
    this.byFolder.resource.clear();
    this.byFolder.plugin.clear();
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
    const { folder } = lieApart(roots) ? choose(roots, kind, near) : roots[0];
    return withFragmentOf(platformURI, canonicalURI(URI.createURI(folder.toString() + encodePath(rest))));
  }

  /** @internal Whether `near` has a say in where a platform URI leads. */
  hasNamesakes(platformURI: URI): boolean {
    return lieApart(this.rootsNamedBy(platformURI)?.roots ?? []);
  }

  /** The URI that a file has in Eclipse: by the innermost project that holds it, else by its bundle. */
  logicalURI(physical: URI): URI | undefined {
    if (!this.logical.has(physical)) this.logical.set(physical, this.findLogicalURI(physical));
    return this.logical.get(physical);
  }

  private findLogicalURI(physical: URI): URI | undefined {
    const location = locationOf(canonicalURI(physical));
    const root = this.enclosingRoot(location);
    if (!root) return undefined;
    const path = location.slice(root.folder.toString().length);
    const name = URI.encodeSegment(root.name, false);
    return withFragmentOf(physical, URI.createURI(`platform:/${root.kind}/${name}/${path}`));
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
    const [, kind, name, rest] = /^\/(resource|plugin)\/([^/]+)\/?(.*)$/s.exec(path) ?? [];
    const roots = name === undefined ? undefined : this.byName.get(name.normalize());
    return roots && { roots, kind, rest };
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
