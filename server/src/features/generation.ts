import { dirname, join, resolve } from 'node:path';
import { RequestError } from '../base/errors.js';
import { isMetamodelFile, type Target } from '../generate/choices.js';
import type { GraphOptions } from '../generate/graph/graph.js';
import type { GenerateOptions, GenerationResult } from '../generate/request.js';
import { storedPath } from '../io/disk/file-identity.js';
import { isWithin } from '../io/disk/paths.js';
import { localPathOf } from '../io/uri-spelling.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import type { EditorHost } from './editor-host.js';

/** The generators of the language service, which load on first use. A senseless request throws a `RequestError`. */
export class Generation {
  constructor(private readonly host: EditorHost) {}

  isOffered(editorURI: string): boolean {
    const { workspace, uri } = this.host.fromEditor(editorURI);
    return isMetamodelFile(uri.lastSegment ?? '') && defaultFolder(workspace, uri) !== undefined;
  }

  /** The path of the folder that the user wants, or of the default one, and its name for messages. */
  outputFolder(editorURI: string, target: Target, wanted: string | undefined): { path: string; name: string } {
    const { workspace, uri } = this.host.fromEditor(editorURI);
    const parent = defaultFolder(workspace, uri);
    const folder = wanted ?? (parent && join(parent, target));
    const path = folder === undefined ? undefined : storedPath(resolve(workspace.root, folder));
    if (path === undefined || !isWithin(workspace.root, path))
      throw new RequestError(`Give an 'out' folder inside the workspace, ${workspace.root}.`);
    return { path, name: workspace.displayName(workspace.uriOf(path)) };
  }

  async generate(editorURI: string, options: Omit<GenerateOptions, 'model'>): Promise<GenerationResult> {
    const { workspace, uri } = this.host.fromEditor(editorURI);
    const { generate } = await import('../generate/generate.js');
    return generate(workspace, { ...options, model: uri });
  }

  async graph(editorURI: string, options: GraphOptions): Promise<string> {
    const { workspace, uri } = this.host.fromEditor(editorURI);
    const { graph } = await import('../generate/graph/graph.js');
    return graph(workspace, [uri], options);
  }
}

/** `generated` in the model's project, else beside the model. Undefined for a model outside the workspace. */
function defaultFolder({ root, uriConverter }: Workspace, model: URI): string | undefined {
  const path = localPathOf(model);
  if (path === undefined || !isWithin(root, path)) return undefined;
  const project = uriConverter.platform.rootOf(model)?.toFileString();
  return join(project !== undefined && isWithin(root, resolve(project)) ? project : dirname(path), 'generated');
}
