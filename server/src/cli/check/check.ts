import { resolve } from 'node:path';
import { compareText } from '../../base/order.js';
import { counted } from '../../base/wording.js';
import { URI } from '../../uri/uri.js';
import { foldersUpward } from '../../io/disk/paths.js';
import type { CheckFlags } from '../commands/check.js';
import { uninterrupted } from '../interrupts.js';
import { openWorkspace } from '../open-workspace.js';
import { EXIT, UsageError } from '../terminal.js';
import type { Baseline } from './baseline.js';
import { Coverage } from './coverage.js';
import { configurationProblems } from './file-problems.js';
import { formatJson } from './formats/json.js';
import { note, writeOutput } from './output.js';
import { withProgress } from '../progress.js';
import { countOf, type CheckedDocument, type FileProblem, type Format, type Report } from './report.js';
import { runChecks, withEvidence } from './run-checks.js';
import { findTargets, requireExisting, rootFor, type Targets } from './targets.js';

const FORMATS: Record<CheckFlags['format'], (flags: CheckFlags) => Promise<Format>> = {
  json: async () => formatJson,
  text: async ({ all }) => {
    const { formatText, textOptionsFor } = await import('./formats/text.js');
    return (report) => formatText(report, { ...textOptionsFor(process.stdout, process.env), showsAll: all });
  },
  sarif: async () => (await import('./formats/sarif.js')).formatSarif,
  github: async () => (await import('./formats/github.js')).formatGithub,
};

/** The report goes to standard output. Notes about the run go to standard error, after it, where they are seen. */
export async function runCheck(paths: readonly string[], flags: CheckFlags): Promise<void> {
  requireExisting(paths);
  const baseline = await openBaseline(flags);
  const workspace = openWorkspace({ ...flags, root: flags.root ?? rootFor(paths) });
  const targets = await findTargets(workspace, paths);
  const options = { allowedHosts: flags.allowHost };
  const since =
    flags.since === undefined ? undefined : new (await import('./since.js')).Since(workspace, flags.since, options);
  const merge = flags.merge ? new (await import('./merge.js')).MergeCheck(workspace, targets.uris, options) : undefined;
  // The merge's parents know what was meant, so their fixes come before those that go by spelling.
  const hasFixed = flags.fix && (await merge?.fix());
  const uris = since ? await withProgress('Finding what changed', () => since.affected(targets.uris)) : targets.uris;
  const notes = targets.foldersWithoutModels.map((folder) => `There are no EMF models in ${folder}.`);

  let coverage: Coverage | undefined;
  const check = (): Promise<CheckedDocument[]> => {
    coverage = flags.format === 'text' ? new Coverage() : undefined;
    return withProgress('Checking', (report) =>
      withEvidence(
        workspace,
        runChecks(workspace, uris, (done) => report?.(done, uris.length), coverage),
      ),
    );
  };
  let checked = await check();
  if (flags.fix) {
    const { runFix } = await import('./fix.js');
    const broken = checked.filter(({ problems }) => problems.length > 0).map(({ uri }) => URI.createURI(uri));
    const { hasChanged, lines } = await runFix(workspace, broken, hasFixed);
    if (hasChanged) checked = await check();
    for (const line of lines) notes.push(line);
  }

  let all = [...configurationProblems(workspace), ...checked.flatMap(({ problems }) => problems)];
  if (since) {
    const fresh = await withProgress(`Checking ${flags.since}`, () => since.newAmong(all));
    if (fresh.length < all.length)
      notes.push(`Left out ${counted(all.length - fresh.length, 'problem')} that ${flags.since} had too.`);
    all = fresh;
  }
  if (merge) {
    all = inOrder([...all, ...(await withProgress('Comparing with the parents', () => merge.problems()))]);
    notes.unshift(...merge.notes);
  }
  const report: Report = {
    root: workspace.root,
    documents: checked.length,
    gaps: coverage?.gaps,
    hasBaseline: baseline !== undefined || since !== undefined,
    references: checked.reduce((total, { references }) => total + references, 0),
    problems: baseline ? await applyBaseline(baseline, all, { ...targets, root: workspace.root }, flags, notes) : all,
  };
  const warnings = countOf(report.problems, 'warning');
  const hasTooManyWarnings = warnings > (flags.maxWarnings ?? Infinity);
  if (hasTooManyWarnings) notes.push(`Too many warnings: ${warnings}, and --max-warnings is ${flags.maxWarnings}.`);
  // Set first, as the process ends when a reader closes the pipe early.
  process.exitCode = hasTooManyWarnings || countOf(report.problems, 'error') > 0 ? EXIT.problems : EXIT.ok;
  await writeOutput((await FORMATS[flags.format](flags))(report));
  notes.forEach(note);
}

function inOrder(problems: FileProblem[]): FileProblem[] {
  return problems.sort(
    ({ file: a, range: { start: x } }, { file: b, range: { start: y } }) =>
      compareText(a, b) || x.line - y.line || x.character - y.character,
  );
}

async function openBaseline({ baseline, updateBaseline = false }: CheckFlags): Promise<Baseline | undefined> {
  if (baseline !== undefined) return new (await import('./baseline.js')).Baseline(baseline, updateBaseline);
  if (updateBaseline) throw new UsageError('--update-baseline needs --baseline FILE.');
  return undefined;
}

/** The problems that the baseline does not list. */
async function applyBaseline(
  baseline: Baseline,
  problems: readonly FileProblem[],
  { root, paths }: Targets & { root: string },
  flags: CheckFlags,
  notes: string[],
): Promise<FileProblem[]> {
  const asked = new Set(paths.map((path) => path.normalize()));
  const isCovered = (file: string): boolean =>
    foldersUpward(resolve(root, file).normalize()).some((path) => asked.has(path));
  if (flags.updateBaseline) {
    await uninterrupted(() => baseline.update(problems, isCovered));
    notes.push(`Wrote ${counted(problems.length, 'known problem')} to ${flags.baseline}.`);
    return [];
  }
  const { fresh, mended } = baseline.compare(problems, isCovered);
  const known = problems.length - fresh.length;
  if (known > 0) notes.push(`The baseline hides ${counted(known, 'known problem')}.`);
  if (mended > 0 && flags.since === undefined)
    notes.push(`The baseline lists ${counted(mended, 'mended problem')}. Tighten it with --update-baseline.`);
  return fresh;
}
