import { readlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { unlessThrown } from '../../base/errors.js';
import { addTo } from '../../base/groups.js';
import {
  entriesOf,
  isNetworkShare,
  isWithin,
  pathBelow,
  realPathOf,
  statOf,
  withSeparator,
} from '../../io/disk/paths.js';
import type { ScanRules } from './scan-rules.js';

export const PROJECT_FILE = '.project';
export const MANIFEST_FILE = 'META-INF/MANIFEST.MF';
export const EXTENSION_FILES = ['plugin.xml', 'fragment.xml'];

/** The files, relative to a folder, that make it a project or a bundle. */
export const DESCRIPTORS = [PROJECT_FILE, MANIFEST_FILE, ...EXTENSION_FILES];
const DESCRIPTOR_NAMES = new Set(DESCRIPTORS.map((descriptor) => basename(descriptor)));

export interface Walk {
  /** The scanned regular files, sorted. */
  readonly files: string[];
  readonly folders: Set<string>;
  /** The descriptors of each folder that has any. Eclipse sees them even if git ignores them, as it often does. */
  readonly descriptors: Map<string, string[]>;
  /** Links to folders outside the root, which are not walked. */
  readonly linkedFolders: string[];
}

/** Lists what the rules admit below their root. No glob library knows nested ignore files or which link is a double. */
export function walk(rules: ScanRules, descend = true): Walk {
  const found: Walk = { files: [], folders: new Set(), descriptors: new Map(), linkedFolders: [] };
  const links: string[] = [];
  const pending = [rules.root];
  for (let folder = pending.pop(); folder !== undefined; folder = pending.pop()) {
    const entries = entriesOf(folder);
    const prefix = withSeparator(folder);
    found.folders.add(folder);
    rules.enter(folder, (name) => entries.some((entry) => entry.name === name));
    for (const entry of entries) {
      const path = prefix + entry.name;
      if (entry.isDirectory()) {
        if (descend && rules.admits(folder, path, true)) pending.push(path);
      } else if (entry.isFile() || (entry.isSymbolicLink() && !leadsToShare(path))) {
        const isDescriptor = DESCRIPTOR_NAMES.has(entry.name) && (entry.isFile() || statOf(path)?.isFile());
        if (isDescriptor) noteDescriptor(found.descriptors, path);
        if (rules.admits(folder, path, false)) (entry.isFile() ? found.files : links).push(path);
      }
    }
  }
  if (links.length > 0) followLinks(rules, links.sort(), found);
  found.files.sort();
  return found;
}

/** What the walk would have found if these files were there, or were not. */
export function overlaid(found: Walk, rules: ScanRules, overlay: ReadonlyMap<string, boolean>): Walk {
  const present = [...overlay.keys()].filter((path) => overlay.get(path) && rules.isScanned(path, false));
  const files = [...found.files.filter((path) => !overlay.has(path)), ...present].sort();
  const described = [...found.descriptors].flatMap(([folder, names]) => names.map((name) => join(folder, name)));
  const descriptors = new Map<string, string[]>();
  for (const path of [...described.filter((each) => !overlay.has(each)), ...present]) noteDescriptor(descriptors, path);
  return { ...found, files, descriptors };
}

/** The folder that a file describes, and as which of the `DESCRIPTORS`. */
export function describedBy(path: string): { folder: string; descriptor: string } | undefined {
  const name = basename(path);
  const folder = dirname(path);
  if (DESCRIPTORS.includes(name)) return { folder, descriptor: name };
  if (`${basename(folder)}/${name}` === MANIFEST_FILE) return { folder: dirname(folder), descriptor: MANIFEST_FILE };
  return undefined;
}

function noteDescriptor(descriptors: Map<string, string[]>, path: string): void {
  const described = describedBy(path);
  if (described) addTo(descriptors, described.folder, described.descriptor);
}

/** On Windows, merely asking what such a link leads to would log in to the other computer. */
function leadsToShare(link: string): boolean {
  return process.platform === 'win32' && (unlessThrown(() => isNetworkShare(readlinkSync(link))) ?? true);
}

/** A file is listed once: at its real place if that is scanned, else at the first link to it. */
function followLinks(rules: ScanRules, links: readonly string[], found: Walk): void {
  const realRoot = realPathOf(rules.root) ?? rules.root;
  const taken = new Set(found.files);
  for (const link of links) {
    const real = realPathOf(link);
    if (real === undefined) continue;
    const isInside = isWithin(realRoot, real);
    const place = isInside ? join(rules.root, pathBelow(realRoot, real)) : real;
    if (taken.has(place)) continue;
    taken.add(place);
    const stats = statOf(real);
    if (stats?.isFile()) found.files.push(link);
    else if (stats?.isDirectory() && !isInside && !isWithin(real, realRoot)) found.linkedFolders.push(link);
  }
}

/** Whether the walk passes over a path because a link leads there: it follows no folder link, and lists a file once. */
export function isDouble({ root }: ScanRules, path: string, files: ReadonlySet<string>): boolean {
  if (files.has(path)) return false;
  const real = realPathOf(path);
  const realRoot = realPathOf(root) ?? root;
  return real !== undefined && real !== join(realRoot, pathBelow(root, path));
}
