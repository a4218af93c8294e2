import { sep } from 'node:path';
import { groupBy } from '../../base/groups.js';
import { escapeMarkdown } from '../../base/markdown-text.js';
import { counted, quote } from '../../base/wording.js';
import { inert, jsonItems } from '../check/output.js';
import type { Change } from './change.js';
import type { DrawnChange } from './pictures.js';

const SIGNS = { added: '+', removed: '-', changed: '~', moved: '>' } as const;
const NO_CHANGES = 'No model has changed.';

function summaryOf(changes: readonly Change[]): string {
  const files = new Set(changes.map(({ file }) => file)).size;
  return files === 0 ? NO_CHANGES : `${counted(changes.length, 'change')} in ${counted(files, 'file')}.`;
}

/** Without the summary, as git prints the files one by one. */
export function* formatFiles(changes: readonly Change[]): Iterable<string> {
  for (const [file, entries] of groupBy(changes, ({ file }) => file)) {
    yield `${inert(file)}\n`;
    for (const { kind, message, lines = [] } of entries) {
      yield `  ${SIGNS[kind]} ${inert(message)}\n`;
      for (const line of lines) yield `      ${inert(line)}\n`;
    }
    yield '\n';
  }
}

function* formatText(changes: readonly Change[], pictures: readonly DrawnChange[] = []): Iterable<string> {
  yield* formatFiles(changes);
  for (const { kind, title, path } of pictures)
    yield `${SIGNS[kind]} ${inert(`${quote(title)} is drawn in ${path}`)}\n`;
  yield `${summaryOf(changes)}\n`;
}

/** A path as the target of a Markdown link. */
function linkTo(path: string): string {
  return path.split(sep).map(encodeURIComponent).join('/').replaceAll('(', '%28').replaceAll(')', '%29');
}

function* formatMarkdown(changes: readonly Change[], pictures: readonly DrawnChange[] = []): Iterable<string> {
  // On a forge, `#1` would link to an issue.
  const inline = (text: string): string => escapeMarkdown(inert(text)).replace(/(?<!\\)#/g, '\\#');
  yield `${summaryOf(changes)}\n`;
  for (const [file, entries] of groupBy(changes, ({ file }) => file)) {
    yield `\n### ${inline(file)}\n\n`;
    for (const { message, lines } of entries) {
      yield `- ${inline(message)}\n`;
      // Each line starts with a sign, so none can close the fence.
      if (lines) yield ['```diff', ...lines, '```'].map((line) => `  ${inert(line)}\n`).join('');
    }
    for (const { kind, title, path } of pictures.filter((picture) => picture.file === file))
      yield `\n${inline(title)} (${kind}):\n\n![${inline(title)}](${linkTo(path)})\n`;
  }
}

function* formatJson(changes: readonly Change[], pictures?: readonly DrawnChange[]): Iterable<string> {
  yield '{"changes": [';
  yield* jsonItems(changes, (change) => change);
  yield changes.length > 0 ? '\n]' : ']';
  if (pictures) {
    yield ', "pictures": [';
    yield* jsonItems(pictures, (picture) => picture);
    yield pictures.length > 0 ? '\n]' : ']';
  }
  yield '}\n';
}

export const FORMATS = { text: formatText, markdown: formatMarkdown, json: formatJson };
