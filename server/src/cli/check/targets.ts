// From the paths on the command line to a root and its documents.
import { join } from 'node:path';
import lazy from '../../base/lazy-libraries.cjs';
import { asSeenFrom } from '../../io/disk/file-identity.js';
import { URI } from '../../uri/uri.js';
import { isMarkedAsRoot, findRoot } from '../../workspace/layout/find-root.js';
import { foldersUpward, isVast, isWithin, statOf } from '../../io/disk/paths.js';
import { hasModelExtension, mayBeModel } from '../../workspace/model-files.js';
import type { Workspace } from '../../workspace/workspace.js';
import { UsageError } from '../terminal.js';

export interface Targets {
  /** The files and folders that were asked for, absolute. */
  readonly paths: readonly string[];
  /** Sorted, each once. Some are here by their extension alone, since the check reads them anyway. */
  readonly uris: readonly URI[];
  readonly foldersWithoutModels: readonly string[];
}

export function requireExisting(paths: readonly string[]): void {
  for (const path of paths) {
    const stats = statOf(path);
    if (!stats) throw new UsageError(`There is no file or folder '${path}'.`);
    if (!stats.isFile() && !stats.isDirectory()) throw new UsageError(`'${path}' is neither a file nor a folder.`);
  }
}

/** The root of the current folder, unless the paths lie outside it. */
export function rootFor(paths: readonly string[]): string {
  const here = findRoot(process.cwd());
  const absolute = paths.map((path) => asSeenFrom([here], path));
  const holdsAll = (folder: string): boolean => absolute.every((path) => isWithin(folder, path));
  if (holdsAll(here)) return here;
  const roots = [...new Set(absolute.map(findRoot))];
  const root = roots.find(holdsAll);
  if (root !== undefined) return root;
  const common = foldersUpward(roots[0]).find(holdsAll);
  if (common !== undefined && !isVast(common) && !roots.some(isMarkedAsRoot)) return common;
  const remedy = 'Check each by itself, or name one with --root.';
  throw new UsageError(`The paths lie in different workspaces: ${roots.join(', ')}. ${remedy}`);
}

export async function findTargets(workspace: Workspace, named: readonly string[]): Promise<Targets> {
  const paths = named.length > 0 ? named.map((path) => asSeenFrom([workspace.root], path)) : [workspace.root];
  const files = new Set<string>();
  const foldersWithoutModels: string[] = [];
  for (const [index, path] of paths.entries()) {
    if (statOf(path)?.isDirectory()) {
      const models = await modelsIn(workspace, path);
      if (!models.some((model) => workspace.isModel(URI.createFileURI(model)))) foldersWithoutModels.push(path);
      for (const model of models) files.add(model);
    } else if (workspace.isModel(URI.createFileURI(path))) {
      files.add(path);
    } else {
      const why = 'it declares no XMI namespace, and no metamodel is known for its root element';
      throw new UsageError(`'${named[index]}' is not an EMF model: ${why}.`);
    }
  }
  return { paths, uris: [...files].sort().map((path) => URI.createFileURI(path)), foldersWithoutModels };
}

/** A folder that the scan leaves out is searched all the same, since it was asked for by name. */
async function modelsIn(workspace: Workspace, folder: string): Promise<string[]> {
  if (folder === workspace.root || workspace.layout.isScanned(folder))
    return workspace.candidatePaths.filter(
      (path) => isWithin(folder, path) && (hasModelExtension(path) || workspace.isModelPath(path)),
    );
  const ignore = ['**/node_modules/**', '**/.git/**', '**/.metadata/**'];
  const found = await lazy.tinyglobby().glob('**', { cwd: folder, dot: true, followSymbolicLinks: false, ignore });
  return found
    .map((path) => join(folder, path))
    .filter((path) => mayBeModel(path) && workspace.isModel(URI.createFileURI(path)));
}
