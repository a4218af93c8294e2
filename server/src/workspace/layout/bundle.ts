import { join } from 'node:path';
import { IOError } from '../../io/io-error.js';
import { compareVersions, type ProjectLink } from '../../io/mapping/platform.js';
import type { URIConverter } from '../../io/uri-converter.js';
import { uriBelow } from '../../uri/locations.js';
import { URI } from '../../uri/uri.js';
import { problemIn, type ConfigurationProblem } from './configuration.js';
import { isEcoreFile } from './declared-namespaces.js';
import { readExtensions, readProjectName, type Extensions } from './descriptors.js';
import { projectLinks } from './linked-resources.js';
import { readManifest, type BundleIdentity } from './manifest.js';
import { folderURI, statOf } from '../../io/disk/paths.js';
import { archiveRoot, attempt, readFileText } from './reading.js';
import { ScanRules } from './scan-rules.js';
import { DESCRIPTORS, EXTENSION_FILES, MANIFEST_FILE, PROJECT_FILE, walk } from './walk.js';

const MANIFEST_HEAD_BYTES = 16 * 1024;

/** A folder or jar that is an Eclipse project, an OSGi bundle or both, or that only has a plugin.xml. */
export interface Bundle {
  readonly path: string;
  /** The folder, or the root of the jar. */
  readonly root: URI;
  readonly projectName?: string;
  readonly links?: readonly ProjectLink[];
  readonly identity?: BundleIdentity;
  readonly extensions: Extensions;
  /** Whether it is only used by the workspace, not worked on in it. */
  readonly external: boolean;
  /** Lists its .ecore files, unless the workspace's walk has done so. */
  readonly listEcoreFiles?: () => URI[];
}

/** A folder of the workspace, whose descriptors the walk has found. */
export function readScannedFolder(path: string, descriptors: readonly string[], converter: URIConverter): Bundle {
  const read = (name: string): string | undefined =>
    descriptors.includes(name) ? readFileText(converter, join(path, name)) : undefined;
  const project = read(PROJECT_FILE) ?? '';
  return {
    path,
    root: folderURI(path),
    projectName: readProjectName(project),
    links: projectLinks(path, project),
    identity: readManifest(read(MANIFEST_FILE) ?? ''),
    extensions: readExtensions(EXTENSION_FILES.flatMap((name) => read(name) ?? [])),
    external: false,
  };
}

/** A folder that the workspace's walk does not cover. Undefined if it has no descriptor. */
export function readOtherFolder(path: string, external: boolean, converter: URIConverter): Bundle | undefined {
  const descriptors = DESCRIPTORS.filter((name) => statOf(join(path, name))?.isFile());
  if (descriptors.length === 0) return undefined;
  const listEcoreFiles = (): URI[] => {
    const { files } = walk(new ScanRules(path, [], (file) => readFileText(converter, file), false));
    return files.filter(isEcoreFile).map((file) => URI.createFileURI(file));
  };
  return { ...readScannedFolder(path, descriptors, converter), external, listEcoreFiles };
}

/** Reads only the manifest and plugin.xml. Undefined, and one problem, if the jar is damaged. */
export function readJar(path: string, converter: URIConverter, problems: ConfigurationProblem[]): Bundle | undefined {
  const root = converter.normalize(archiveRoot(path));
  const listEcoreFiles = (): URI[] =>
    (attempt(() => converter.entries(root)) ?? [])
      .filter(isEcoreFile)
      .flatMap((entry) => attempt(() => converter.normalize(uriBelow(root, entry))) ?? []);
  try {
    const manifest = readManifestStart(uriBelow(root, MANIFEST_FILE), converter);
    const extensionFile = uriBelow(root, /^Fragment-Host:/im.test(manifest) ? 'fragment.xml' : 'plugin.xml');
    const extensions = readExtensions(converter.exists(extensionFile) ? [converter.readText(extensionFile).text] : []);
    return { path, root, identity: readManifest(manifest), extensions, external: true, listEcoreFiles };
  } catch (error) {
    if (!(error instanceof IOError)) throw error;
    problems.push(problemIn(URI.createFileURI(path), `This jar is left out of the bundles. ${error.message}`));
    return undefined;
  }
}

/** At least the main section. The rest of a signed jar's manifest is a long list of digests. */
function readManifestStart(uri: URI, converter: URIConverter): string {
  try {
    const head = converter.readHead(uri, MANIFEST_HEAD_BYTES);
    const text = Buffer.from(head).toString();
    return head.length < MANIFEST_HEAD_BYTES || /\n\r?\n/.test(text) ? text : converter.readText(uri).text;
  } catch (error) {
    if (error instanceof IOError && error.code === 'missing-document') return '';
    throw error;
  }
}

/**
 * The external bundles that count: of those with one ID only the highest version, and none that a folder of the
 * workspace stands in for. Otherwise an old plugin.xml would map and register beside the new one.
 */
export function withoutShadowed(externals: readonly Bundle[], workspace: readonly Bundle[]): Bundle[] {
  const highest = new Map<string, Bundle>();
  for (const bundle of externals) {
    const rival = bundle.identity && highest.get(bundle.identity.id);
    if (bundle.identity && (!rival || compareVersions(bundle.identity.version, rival.identity?.version) > 0))
      highest.set(bundle.identity.id, bundle);
  }
  for (const { identity } of workspace) if (identity) highest.delete(identity.id);
  return externals.filter((bundle) => !bundle.identity || highest.get(bundle.identity.id) === bundle);
}
