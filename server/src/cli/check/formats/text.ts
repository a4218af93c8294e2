import { relative, resolve } from 'node:path';
import { counted } from '../../../base/wording.js';
import { storedPath } from '../../../io/disk/file-identity.js';
import { hasScheme, isWithin } from '../../../workspace/layout/paths.js';
import { inert } from '../output.js';
import { summaryOf, type FilePlace, type FileProblem, type Report } from '../report.js';
import { layOutExcerpt } from './excerpt-layout.js';

const STYLES = { error: '1;31', warning: '1;33', info: '1;36', place: '1', faint: '2' } as const;
const MOST_RELATED = 3;
const COLUMNS = { least: 60, most: 160, unknown: 120 };

export interface TextOptions {
  readonly hasColour: boolean;
  readonly columns: number;
  /** The folder from which the reader opens files. */
  readonly cwd: string;
}

export function textOptionsFor(
  { isTTY, columns }: { isTTY?: boolean; columns?: number },
  { NO_COLOR, TERM }: NodeJS.ProcessEnv,
): TextOptions {
  return {
    hasColour: Boolean(isTTY) && !NO_COLOR && TERM !== 'dumb',
    columns: Math.min(Math.max(columns || COLUMNS.unknown, COLUMNS.least), COLUMNS.most),
    cwd: storedPath('.'),
  };
}

export function* formatText(report: Report, options = textOptionsFor(process.stdout, process.env)): Iterable<string> {
  const { root, problems } = report;
  const { hasColour, columns, cwd } = options;
  const paint = (style: keyof typeof STYLES, text: string): string =>
    hasColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;

  const isNear = isWithin(root, cwd) || isWithin(cwd, root);
  const placeOf = ({ file, range: { start } }: FilePlace): string => {
    const path = hasScheme(file) ? file : isNear ? relative(cwd, resolve(root, file)) : resolve(root, file);
    return inert(`${path}:${start.line + 1}:${start.character + 1}:`);
  };

  function* linesOf(problem: FileProblem): Iterable<string> {
    const { severity, code, message, range, excerpt, relatedInformation = [] } = problem;
    const heading = `${paint('place', placeOf(problem))} ${paint(severity, `${severity}:`)}`;
    yield `${heading} ${inert(message)} ${paint('faint', `[${code}]`)}`;
    if (excerpt) {
      const number = String(range.start.line + 1).padStart(5);
      const { line, markColumn, markWidth } = layOutExcerpt(excerpt, columns - `${number} | `.length);
      yield `${paint('faint', `${number} |`)} ${line}`;
      const mark = ' '.repeat(markColumn) + paint(severity, '^'.repeat(markWidth));
      yield `${paint('faint', `${' '.repeat(number.length)} |`)} ${mark}`;
    }
    for (const place of relatedInformation.slice(0, MOST_RELATED))
      yield `  see ${placeOf(place)} ${inert(place.message)}`;
    const rest = relatedInformation.length - MOST_RELATED;
    if (rest > 0) yield `  and ${counted(rest, 'more place')} in --format json`;
  }

  for (const problem of problems) yield `${[...linesOf(problem)].join('\n')}\n\n`;
  yield `${summaryOf(report)}\n`;
}
