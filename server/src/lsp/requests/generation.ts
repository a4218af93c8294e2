import * as v from 'valibot';
import { MessageType, ShowMessageNotification } from 'vscode-languageserver/node';
import { GRAPH_FORMATS, GRAPH_KINDS, TARGETS, type Target } from '../../generate/choices.js';
import { describeProblem, summaryOf } from '../../generate/report.js';
import type { GenerationResult } from '../../generate/request.js';
import type { RunOptions } from '../background/background.js';
import { pathOf } from '../client-uris.js';
import { encode, type Encoded } from '../encoded.js';
import type { LspFeature } from '../feature.js';
import type { Task } from '../task.js';
import { argumentOf } from './arguments.js';
import type { Context } from './context.js';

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

export const generation: LspFeature<Context> = {
  codeActionKinds: TARGETS.map(kindOf),
  codeActions({ service }, { textDocument: { uri } }) {
    if (!service.generation.isOffered(uri)) return [];
    return TARGETS.map((target) => ({
      title: TITLES[target],
      kind: kindOf(target),
      command: { title: TITLES[target], command: 'emf.generate', arguments: [{ uri, target }] },
    }));
  },
  commands: { 'emf.generate': runGenerate, 'emf.graph': runGraph },
};

export const WRITE_GRAPH: Task<v.InferOutput<typeof GRAPH>, Encoded<string>> = {
  name: 'graph',
  title: 'Drawing',
  kind: 'draws',
  run: async ({ service }, { uri, kind, format }, { signal }) =>
    encode(await service.generation.graph(uri, { kind, format, signal })),
};

export const WRITE_FILES: Task<{ uri: string; target: Target; out: string }, GenerationResult> = {
  name: 'generate',
  kind: 'writes',
  run: ({ service }, { uri, target, out }, { signal, onProgress }) =>
    service.generation.generate(uri, { target, out, signal, onProgress: ({ done, total }) => onProgress(done, total) }),
};

function runGraph({ background }: Context, args: readonly unknown[], options: RunOptions): Promise<Encoded<string>> {
  return background.run(WRITE_GRAPH, argumentOf(GRAPH, args), options);
}

async function runGenerate(context: Context, args: readonly unknown[], options: RunOptions): Promise<GenerationResult> {
  const { background, service } = context;
  const { uri, target, out } = argumentOf(GENERATE, args);
  const folder = service.generation.outputFolder(uri, target, out && (pathOf(out) ?? out));
  const result = await background.run(
    WRITE_FILES,
    { uri, target, out: folder.path },
    { ...options, title: TITLES[target] },
  );
  await announce(context, result, folder.name);
  return result;
}

/** A message shows the first problem, and the log has them all. */
function announce({ connection }: Context, result: GenerationResult, folder: string): Promise<void> {
  const problems = result.diagnostics.map(describeProblem);
  for (const problem of problems) connection.console.warn(problem);
  const more = problems.length > 1 ? [`(${problems.length - 1} more in the log)`] : [];
  return connection.sendNotification(ShowMessageNotification.type, {
    type: result.ok ? MessageType.Info : MessageType.Error,
    message: [summaryOf(result, folder), ...problems.slice(0, 1), ...more].join(' '),
  });
}
