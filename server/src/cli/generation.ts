import { relative, resolve, sep } from 'node:path';
import type { GenerationResult } from '../generate/request.js';
import { storedPath } from '../io/disk/file-identity.js';
import { generate } from '../generate/generate.js';
import { graph } from '../generate/graph/graph.js';
import { describeProblem, summaryOf } from '../generate/report.js';
import { isWithin } from '../io/disk/paths.js';
import type { GenerateFlags } from './commands/generate.js';
import type { GraphFlags } from './commands/graph.js';
import { uninterrupted } from './interrupts.js';
import { openWorkspace } from './open-workspace.js';
import { withProgress } from './progress.js';
import { EXIT, printLine } from './terminal.js';

export async function runGraph(paths: readonly string[], flags: GraphFlags): Promise<void> {
  const workspace = openWorkspace(flags);
  const places = (paths.length > 0 ? paths : [workspace.root]).map((path) => workspace.uriOf(resolve(path)));
  process.stdout.write(await withProgress('Reading', () => graph(workspace, places, flags)));
}

export function runGenerate(model: string, flags: GenerateFlags): Promise<number> {
  return uninterrupted((signal) => generateAndReport(model, flags, signal));
}

async function generateAndReport(model: string, flags: GenerateFlags, signal: AbortSignal): Promise<number> {
  const workspace = openWorkspace(flags);
  const out = storedPath(flags.out);
  const result = await withProgress('Generating', (report) =>
    generate(workspace, {
      ...flags,
      model: resolve(model),
      out,
      signal,
      onProgress: ({ done, total }) => report?.(done, total),
    }),
  );
  printFiles(result, flags);
  for (const problem of result.diagnostics) printLine(describeProblem(problem));
  printLine(summaryOf(result, flags.out, flags.check));
  if (flags.force && !flags.check && result.files.some(({ status }) => status === 'updated' || status === 'deleted')) {
    const root = isWithin(workspace.root, out) ? flags.root : flags.out;
    printLine(`What was replaced is kept: see emf-language-server history${root ? ` --root ${root}` : ''}.`);
  }
  return result.ok ? EXIT.ok : EXIT.problems;
}

const STALE_AS = { created: 'missing', updated: 'outdated', deleted: 'obsolete' };

function printFiles({ files }: GenerationResult, { out, check }: GenerateFlags): void {
  for (const { path, status } of files) {
    if (status === 'unchanged' || status === 'kept') continue;
    printLine(
      `${(check ? STALE_AS[status] : status).padEnd(8)} ${relative('.', resolve(out, path)).replaceAll(sep, '/')}`,
    );
  }
}
