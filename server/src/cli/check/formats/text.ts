import { relative, resolve } from 'node:path';
import { counted } from '../../../base/wording.js';
import { storedPath } from '../../../io/disk/file-identity.js';
import { hasScheme, isWithin } from '../../../io/disk/paths.js';
import { inert } from '../output.js';
import { summaryOf, type FilePlace, type Report } from '../report.js';
import { entriesOf, type Entry } from './entries.js';
import { layOutExcerpt } from './excerpt-layout.js';

const STYLES = { error: '1;31', warning: '1;33', info: '1;36', place: '1', faint: '2' } as const;
const MOST_RELATED = 3;
const COLUMNS = { least: 60, most: 160, unknown: 120 };

export interface TextOptions {
  readonly hasColour: boolean;
  readonly columns: number;
  /** The folder from which the reader opens files. */
  readonly cwd: string;
  /** Each problem gets an entry, also where many have one cause. */
  readonly showsAll?: boolean;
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
  const { root, problems, gaps = [] } = report;
  const { hasColour, columns, cwd, showsAll } = options;
  const paint = (style: keyof typeof STYLES, text: string): string =>
    hasColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;

  const isNear = isWithin(root, cwd) || isWithin(cwd, root);
  const placeOf = ({ file, range: { start } }: FilePlace): string => {
    const path = hasScheme(file) ? file : isNear ? relative(cwd, resolve(root, file)) : resolve(root, file);
    return inert(`${path}:${start.line + 1}:${start.character + 1}:`);
  };

  function* linesOf(problem: Entry): Iterable<string> {
    const { severity, code, message, range, excerpt, relatedInformation = [], others } = problem;
    const heading = `${paint('place', placeOf(problem))} ${paint(severity, `${severity}:`)}`;
    yield `${heading} ${inert(message)} ${paint('faint', `[${code}]`)}`;
    if (excerpt) {
      const number = String(range.start.line + 1).padStart(5);
      const { line, markColumn, markWidth } = layOutExcerpt(excerpt, columns - `${number} | `.length);
      yield `${paint('faint', `${number} |`)} ${line}`;
      const mark = ' '.repeat(markColumn) + paint(severity, '^'.repeat(markWidth));
      yield `${paint('faint', `${' '.repeat(number.length)} |`)} ${mark}`;
    }
    if (others.length > 0) return yield* sharersOf(problem);
    for (const place of relatedInformation.slice(0, MOST_RELATED))
      yield `  see ${placeOf(place)} ${inert(place.message)}`;
    const rest = relatedInformation.length - MOST_RELATED;
    if (rest > 0) yield `  --format json lists the next ${rest === 1 ? 'place' : counted(rest, 'place')}`;
  }

  function* sharersOf({ file, severity, others }: Entry): Iterable<string> {
    // An error is mended at each of its places, and a warning mostly in the configuration.
    for (const other of severity === 'error' ? others.slice(0, MOST_RELATED) : [])
      yield `  also ${placeOf(other).slice(0, -1)}`;
    const files = new Set([file, ...others.map((other) => other.file)]).size;
    yield `  ${counted(others.length + 1, 'problem')} in ${counted(files, 'file')} have this cause; --all shows each`;
  }

  const entries = showsAll ? problems.map((problem) => ({ ...problem, others: [] })) : entriesOf(problems);
  for (const entry of entries) yield `${[...linesOf(entry)].join('\n')}\n\n`;
  yield `${summaryOf(report)}\n`;
  for (const gap of gaps) yield `Not checked: ${gap}.\n`;
}
