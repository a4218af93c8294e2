// What the language service needs from the editor's side, and how it gets from an editor's URI to a model.
import type { ProgressListener } from '../base/pacer.js';
import type { EditPlan } from '../refactor/edit-plan.js';
import type { Shift } from '../refactor/shifts.js';
import type { Diagnostic } from '../resource/diagnostic.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { URI } from '../uri/uri.js';
import type { Workspace } from '../workspace/workspace.js';
import type { LineIndex, Range } from '../xml/line-index.js';

export type FileOperation = 'create' | 'rename' | 'delete';

export interface WorkControl {
  readonly signal: AbortSignal;
  readonly onProgress: ProgressListener;
}

export interface EditorHost {
  /** All of them, those that are the editor's folders, and the one that answers for a document. */
  readonly workspaces: { readonly all: Workspace[]; readonly folders: Workspace[]; of(uri: URI): Workspace };
  readonly shifts: { shiftsIn(uri: string): Shift[]; expect(plan: EditPlan): void };
  /** `toClient` gives a URI that the editor can open, and `toClientFile` that of a file itself, never of a stand-in. */
  readonly uris: { toClient(workspace: Workspace, uri: URI): string; toClientFile(uri: URI): string };
  /** A stand-in is the read-only text that the editor was given for a document that it cannot open. */
  fromEditor(uri: string): { workspace: Workspace; uri: URI; isStandIn: boolean };
  supports(operation: FileOperation): boolean;
}

/** With its URI as the editor spells it. */
export type ForEditor<T extends { uri: URI }> = Omit<T, 'uri'> & { readonly uri: string };

export interface EditorDiagnostic extends Omit<Diagnostic, 'relatedInformation'> {
  readonly relatedInformation?: readonly { uri: string; range: Range; message: string }[];
}

/** The document that a question is about. */
export interface Model {
  readonly workspace: Workspace;
  readonly document: LoadedDocument;
  readonly lines: LineIndex;
  readonly isStandIn: boolean;
  readonly forEditor: <T extends { uri: URI }>(item: T) => ForEditor<T>;
}

/** Undefined for a document that is no model. */
export function modelAt(host: EditorHost, editorURI: string): Model | undefined {
  const { workspace, uri, isStandIn } = host.fromEditor(editorURI);
  if (!workspace.resourceSet.resourceAt(uri)?.isLoaded && !workspace.isModel(uri)) return undefined;
  const document = workspace.document(uri);
  const forEditor: Model['forEditor'] = (item) => ({ ...item, uri: host.uris.toClient(workspace, item.uri) });
  return { workspace, document, lines: document.tree.lines, isStandIn, forEditor };
}

export function editorDiagnostic(host: EditorHost, workspace: Workspace, diagnostic: Diagnostic): EditorDiagnostic {
  const related = diagnostic.relatedInformation?.map((each) => ({
    ...each,
    uri: host.uris.toClient(workspace, each.uri),
  }));
  return { ...diagnostic, relatedInformation: related };
}

/** A workspace, then the editor's other folders, from which hrefs may lead into it. */
export function workspacesAround({ workspaces }: EditorHost, home: Workspace): Workspace[] {
  return [home, ...workspaces.folders.filter((workspace) => workspace !== home)];
}

/** Returns when all the indexes are complete at once. */
export async function completeIndexes(workspaces: readonly Workspace[], signal: AbortSignal): Promise<void> {
  for (let unfinished; (unfinished = workspaces.find(({ index }) => !index.indexer.isComplete));)
    await unfinished.index.complete(signal);
}
