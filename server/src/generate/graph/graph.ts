import { RequestError } from '../../base/errors.js';
import type { EObject } from '../../model/e-object.js';
import { packagesOf } from '../../model/ecore-objects.js';
import type { URI } from '../../uri/uri.js';
import { isWithin } from '../../io/disk/paths.js';
import type { Workspace } from '../../workspace/workspace.js';
import { isMetamodelFile, type GraphFormat, type GraphKind } from '../choices.js';
import { classDiagram, classesAndEnumsOf } from './class-diagram.js';
import { documentDiagram } from './document-diagram.js';
import { dotOf } from './dot.js';
import { mermaidOf } from './mermaid.js';

export interface GraphOptions {
  /** Default: `classes` for one `.ecore` or `.genmodel`, else `documents`. */
  readonly kind?: GraphKind;
  readonly format?: GraphFormat;
  readonly signal?: AbortSignal;
}

/** The diagram of some documents and folders, given by normalized URIs, as Mermaid or DOT. */
export async function graph(workspace: Workspace, places: readonly URI[], options: GraphOptions = {}): Promise<string> {
  const uris = places.flatMap((place) => documentsAt(workspace, place));
  const isOneMetamodel = places.length === 1 && uris[0] === places[0] && isMetamodelFile(places[0].lastSegment ?? '');
  const { kind = isOneMetamodel ? 'classes' : 'documents', format = 'mermaid', signal } = options;
  const diagram =
    kind === 'classes'
      ? classDiagram(classesAndEnumsOf(packagesIn(workspace, uris, places)))
      : await documentDiagram(workspace, uris, signal);
  return format === 'dot' ? dotOf(diagram) : mermaidOf(diagram);
}

function documentsAt(workspace: Workspace, place: URI): URI[] {
  const { uriConverter } = workspace;
  const name = workspace.displayName(place);
  const folder = place.toFileString();
  const exists = uriConverter.exists(place);
  if (exists && folder !== undefined && uriConverter.getAttributes(place).directory) {
    if (!isWithin(workspace.root, folder) && !isWithin(folder, workspace.root))
      throw new RequestError(`The folder ${folder} is outside the workspace ${workspace.root}. Make it the root.`);
    return workspace.candidatePaths
      .filter((path) => isWithin(folder, path) && workspace.isModelPath(path))
      .map((path) => workspace.uriOf(path));
  }
  if (workspace.isModel(place)) return [place];
  throw new RequestError(exists ? `${name} is not an EMF model.` : `There is no file or folder ${name}.`);
}

function packagesIn(workspace: Workspace, uris: readonly URI[], places: readonly URI[]): EObject[] {
  // Of a folder's documents, only those named like metamodels are loaded.
  const chosen = uris.filter((uri) => places.includes(uri) || isMetamodelFile(uri.lastSegment ?? ''));
  const documents = chosen.map((uri) => workspace.document(uri));
  const packages = packagesOf(documents.flatMap(({ roots }) => roots));
  if (packages.length > 0) return packages;
  const names = places.map((place) => workspace.displayName(place)).join(', ');
  const cause = documents.flatMap(({ damage }) => damage).at(0)?.message;
  throw new RequestError(
    `Found no EPackage in ${names}. ${cause ?? 'Classes are drawn from an .ecore or a .genmodel.'}`,
  );
}
