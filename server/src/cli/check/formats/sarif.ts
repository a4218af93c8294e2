import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Location, ReportingDescriptor, Result, Run } from 'sarif';
import { unlessThrown } from '../../../base/errors.js';
import { groupBy } from '../../../base/groups.js';
import { CODE_DESCRIPTIONS, type CodeDescription } from '../../../validation/codes.js';
import { hasScheme, statOf, withSeparator } from '../../../io/disk/paths.js';
import { VERSION } from '../../version.js';
import { inertJson, jsonItems } from '../output.js';
import { INTERNAL_ERROR, type FilePlace, type FileProblem, type Report } from '../report.js';
import { checkoutOf, pathFrom } from './checkout.js';
import { lineHashes } from './line-hashes.js';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';
const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;
const ROOT = 'ROOT';
/** GitHub takes no larger file into a repository. */
const LARGEST_HASHED = 100 * 2 ** 20;

const RULES: readonly [string, CodeDescription][] = Object.entries({
  ...CODE_DESCRIPTIONS,
  [INTERNAL_ERROR]: { severity: 'error', summary: 'The checker failed on a document.' },
});
const RULE_INDEXES = new Map(RULES.map(([code], index) => [code, index]));

/** In SARIF's plain text, brackets make links and braces make placeholders. */
function escapeMessage(text: string): string {
  return text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&');
}

function uriOf(file: string): string {
  return isAbsolute(file) ? pathToFileURL(file).href : file.toWellFormed().split('/').map(encodeURIComponent).join('/');
}

/** Renames a file from the root to what the log calls it. */
type Naming = (file: string) => string;

function locationOf({ file: fromRoot, range: { start, end } }: FilePlace, naming: Naming): Location {
  const file = naming(fromRoot);
  return {
    physicalLocation: {
      artifactLocation: { uri: uriOf(file), uriBaseId: isAbsolute(file) ? undefined : ROOT },
      region: {
        startLine: start.line + 1,
        startColumn: start.character + 1,
        endLine: end.line + 1,
        endColumn: end.character + 1,
      },
    },
  };
}

function ruleOf([id, { severity, summary }]: [string, CodeDescription]): ReportingDescriptor {
  const help = [
    `${summary} Each message says how to mend it, and docs/diagnostics.md in the package has an example.`,
    `To change its severity, set "${id}" under "severity" in emf.config.json.`,
  ];
  return {
    id,
    shortDescription: { text: escapeMessage(summary) },
    fullDescription: { text: escapeMessage(`${summary} Its usual severity is ${severity}.`) },
    help: { text: escapeMessage(help.join(' ')) },
    defaultConfiguration: { level: LEVELS[severity] },
  };
}

/** Of the problems that lie in a readable file. GitHub takes every file for UTF-8. */
function lineHashesOf({ root, problems }: Report): Map<FileProblem, string | undefined> {
  const hashes = new Map<FileProblem, string | undefined>();
  for (const [file, group] of groupBy(problems, (problem) => problem.file)) {
    const text = textOf(resolve(root, file));
    if (text === undefined) continue;
    const lines = group.map(({ range }) => range.start.line);
    const byLine = lineHashes(text, lines);
    for (const problem of group) hashes.set(problem, byLine.get(problem.range.start.line));
  }
  return hashes;
}

function textOf(path: string): string | undefined {
  const stats = statOf(path);
  return stats?.isFile() && stats.size <= LARGEST_HASHED ? unlessThrown(() => readFileSync(path, 'utf8')) : undefined;
}

function resultOf(
  problem: FileProblem,
  occurrences: Map<string, number>,
  naming: Naming,
  lineHash: string | undefined,
): Result {
  const { file, code, severity, message, anchor, relatedInformation } = problem;
  const hash = createHash('sha256')
    .update(JSON.stringify([file, code, anchor]))
    .digest('hex')
    .slice(0, 32);
  const occurrence = (occurrences.get(hash) ?? 0) + 1;
  occurrences.set(hash, occurrence);
  return {
    ruleId: code,
    ruleIndex: RULE_INDEXES.get(code),
    level: LEVELS[severity],
    message: { text: escapeMessage(message) },
    locations: [locationOf(problem, naming)],
    // A built-in package is no file that a viewer could show.
    relatedLocations: relatedInformation
      ?.filter((place) => !hasScheme(place.file) || place.file === file)
      .map((place, id) => ({ id, ...locationOf(place, naming), message: { text: escapeMessage(place.message) } })),
    partialFingerprints: {
      'anchor/v1': `${hash}:${occurrence}`,
      primaryLocationLineHash: lineHash ?? `${hash}:${occurrence}`,
    },
  };
}

export function* formatSarif(report: Report, checkout?: string): Iterable<string> {
  const { root, problems } = report;
  const base = checkoutOf(root, checkout);
  const naming: Naming = (file) => (hasScheme(file) || isAbsolute(file) ? file : pathFrom(base, root, file));
  const hashes = lineHashesOf(report);
  const run: Run = {
    tool: { driver: { name: 'emf-language-server', version: VERSION, rules: RULES.map(ruleOf) } },
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(withSeparator(base)).href } },
    columnKind: 'utf16CodeUnits',
  };
  const occurrences = new Map<string, number>();
  const openRun = inertJson(run).slice(0, -'}'.length);
  yield `{"$schema":"${SCHEMA}","version":"2.1.0","runs":[${openRun},"results":[`;
  yield* jsonItems(problems, (problem) => resultOf(problem, occurrences, naming, hashes.get(problem)));
  yield ']}]}\n';
}
