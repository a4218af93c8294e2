import { inert } from '../output.js';
import { summaryOf, type Report } from '../report.js';
import { checkoutOf, pathFrom } from './checkout.js';

const COMMANDS = { error: 'error', warning: 'warning', info: 'notice' } as const;

function escapeData(text: string): string {
  return inert(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

/** Workflow commands, which GitHub shows on the lines of a pull request. */
export function* formatGithub(report: Report, checkout?: string): Iterable<string> {
  const base = checkoutOf(report.root, checkout);
  for (const { file, range, severity, code, message } of report.problems) {
    const { start, end } = range;
    const properties = {
      file: pathFrom(base, report.root, file),
      line: start.line + 1,
      endLine: end.line + 1,
      // GitHub takes columns only within one line.
      ...(start.line === end.line && { col: start.character + 1, endColumn: end.character + 1 }),
      title: code,
    };
    const list = Object.entries(properties).map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
    yield `::${COMMANDS[severity]} ${list.join(',')}::${escapeData(message)}\n`;
  }
  yield `${summaryOf(report)}\n`;
}
