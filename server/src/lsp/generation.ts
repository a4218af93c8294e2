import { dirname, join, resolve } from 'node:path';
import * as v from 'valibot';
import { ErrorCodes, MessageType, ResponseError, ShowMessageNotification } from 'vscode-languageserver/node';
import { storedPath } from '../io/disk/file-identity.js';
import { GRAPH_FORMATS, GRAPH_KINDS, isMetamodelFile, TARGETS, type Target } from '../generate/choices.js';
import type { GenerationResult } from '../generate/generate.js';
import { describeProblem, summaryOf } from '../generate/report.js';
import { RequestError } from '../generate/request-error.js';
import { localPathOf } from '../io/uri-spelling.js';
import type { URI } from '../uri/uri.js';
import { isWithin } from '../workspace/layout/paths.js';
import type { Workspace } from '../workspace/workspace.js';
import { signalOf } from './cancellation.js';
import { pathOf } from './client-uris.js';
import type { LspFeature } from './feature.js';
import type { Session } from './session.js';

const GENERATE = v.object({ uri: v.string(), target: v.picklist(TARGETS), out: v.optional(v.string()) });
const GRAPH = v.object({
  uri: v.string(),
  kind: v.optional(v.picklist(GRAPH_KINDS)),
  format: v.optional(v.picklist(GRAPH_FORMATS)),
});

const TITLES: Record<Target, string> = {
  typescript: 'Generate TypeScript types',
  java: 'Generate Java interfaces',
  edit: 'Generate labels and icons',
  docs: 'Generate Markdown documentation',
};

const kindOf = (target: Target): string => `source.generate.${target}`;

export const generation: LspFeature = {
  start: () => ({}),
  codeActionKinds: TARGETS.map(kindOf),
  codeActions(_session, { workspace, document }, { textDocument: { uri } }) {
    if (!isMetamodelFile(document.uri.lastSegment ?? '') || !defaultFolder(workspace, document.uri)) return [];
    return TARGETS.map((target) => ({
      title: TITLES[target],
      kind: kindOf(target),
      command: { title: TITLES[target], command: 'emf.generate', arguments: [{ uri, target }] },
    }));
  },
  commands: { 'emf.generate': runGenerate, 'emf.graph': runGraph },
};

function argumentOf<Schema extends v.GenericSchema>(schema: Schema, args: readonly unknown[]): v.InferOutput<Schema> {
  const { success, output, issues } = v.safeParse(schema, args[0]);
  if (success) return output;
  const message = `Bad ${v.getDotPath(issues[0]) ?? 'argument'}. ${issues[0].message}.`;
  throw new ResponseError(ErrorCodes.InvalidParams, message);
}

/** Throws a senseless request's error as the protocol's. */
function rethrow(error: unknown): never {
  throw error instanceof RequestError ? new ResponseError(ErrorCodes.InvalidParams, error.message) : error;
}

async function runGraph(session: Session, args: readonly unknown[], signal: AbortSignal): Promise<string> {
  const { uri: clientURI, kind, format } = argumentOf(GRAPH, args);
  const { uri } = session.uris.fromClient(clientURI);
  const { graph } = await import('../generate/graph/graph.js');
  return graph(session.workspaceOf(uri), [uri], { kind, format, signal }).catch(rethrow);
}

/** `generated` in the model's project, else beside the model. Undefined for a model outside the workspace. */
function defaultFolder({ root, uriConverter }: Workspace, model: URI): string | undefined {
  const path = localPathOf(model);
  if (path === undefined || !isWithin(root, path)) return undefined;
  const project = uriConverter.platform.rootOf(model)?.toFileString();
  return join(project !== undefined && isWithin(root, resolve(project)) ? project : dirname(path), 'generated');
}

function outputFolder(workspace: Workspace, model: URI, { target, out }: v.InferOutput<typeof GENERATE>): string {
  const parent = defaultFolder(workspace, model);
  const wanted = out === undefined ? parent && join(parent, target) : /^file:/i.test(out) ? pathOf(out) : out;
  const folder = wanted === undefined ? undefined : storedPath(resolve(workspace.root, wanted));
  if (folder !== undefined && isWithin(workspace.root, folder)) return folder;
  throw new ResponseError(ErrorCodes.InvalidParams, `Give an 'out' folder inside the workspace, ${workspace.root}.`);
}

async function runGenerate(session: Session, args: readonly unknown[], signal: AbortSignal): Promise<GenerationResult> {
  const request = argumentOf(GENERATE, args);
  const { uri: model } = session.uris.fromClient(request.uri);
  const workspace = session.workspaceOf(model);
  const out = outputFolder(workspace, model, request);
  const { generate } = await import('../generate/generate.js');
  const progress = await session.connection.window.createWorkDoneProgress();
  progress.begin(TITLES[request.target], 0, undefined, true);
  let shown = 0;
  const onProgress = ({ done, total }: { done: number; total: number }): void => {
    const percent = Math.floor((done / total) * 100);
    if (percent > shown) progress.report((shown = percent));
  };
  const either = AbortSignal.any([signal, signalOf(progress.token)]);
  const result = await generate(workspace, { model, target: request.target, out, signal: either, onProgress })
    .catch(rethrow)
    .finally(() => progress.done());
  await announce(session, result, workspace.displayName(workspace.uriOf(out)));
  return result;
}

/** A message shows the first problem, and the log has them all. */
function announce({ connection }: Session, result: GenerationResult, folder: string): Promise<void> {
  const problems = result.diagnostics.map(describeProblem);
  for (const problem of problems) connection.console.warn(problem);
  const more = problems.length > 1 ? [`(${problems.length - 1} more in the log)`] : [];
  return connection.sendNotification(ShowMessageNotification.type, {
    type: result.ok ? MessageType.Info : MessageType.Error,
    message: [summaryOf(result, folder), ...problems.slice(0, 1), ...more].join(' '),
  });
}
