import { createHash } from 'node:crypto';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Location, ReportingDescriptor, Result, Run } from 'sarif';
import { CODE_DESCRIPTIONS, type CodeDescription } from '../../../validation/codes.js';
import { hasScheme, withSeparator } from '../../../workspace/layout/paths.js';
import { VERSION } from '../../version.js';
import { inertJson, jsonItems } from '../output.js';
import { INTERNAL_ERROR, type FilePlace, type FileProblem, type Report } from '../report.js';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';
const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;
const ROOT = 'ROOT';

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

function locationOf({ file, range: { start, end } }: FilePlace): Location {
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
  return { id, shortDescription: { text: escapeMessage(summary) }, defaultConfiguration: { level: LEVELS[severity] } };
}

function resultOf(problem: FileProblem, occurrences: Map<string, number>): Result {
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
    locations: [locationOf(problem)],
    // A built-in package is no file that a viewer could show.
    relatedLocations: relatedInformation
      ?.filter((place) => !hasScheme(place.file) || place.file === file)
      .map((place, id) => ({ id, ...locationOf(place), message: { text: escapeMessage(place.message) } })),
    partialFingerprints: { 'anchor/v1': `${hash}:${occurrence}` },
  };
}

export function* formatSarif({ root, problems }: Report): Iterable<string> {
  const run: Run = {
    tool: { driver: { name: 'emf-language-server', version: VERSION, rules: RULES.map(ruleOf) } },
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(withSeparator(root)).href } },
    columnKind: 'utf16CodeUnits',
  };
  const occurrences = new Map<string, number>();
  const openRun = inertJson(run).slice(0, -'}'.length);
  yield `{"$schema":"${SCHEMA}","version":"2.1.0","runs":[${openRun},"results":[`;
  yield* jsonItems(problems, (problem) => resultOf(problem, occurrences));
  yield ']}]}\n';
}
