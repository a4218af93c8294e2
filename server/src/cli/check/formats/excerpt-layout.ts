// Fits a line of source into the columns of a terminal.
import { eastAsianWidth } from 'get-east-asian-width';
import { printable } from '../../terminal.js';
import { COMMAND_BRACKET, ESCAPED_BRACKET } from '../output.js';
import type { Excerpt } from '../report.js';

const TAB = '    ';
const ELLIPSIS = '…';
/** The columns that are kept on each side of a long mark. */
const LEAST_CONTEXT = 12;

interface Cell {
  readonly text: string;
  readonly width: number;
}

export interface ExcerptLayout {
  readonly line: string;
  readonly markColumn: number;
  readonly markWidth: number;
}

function cellOf(character: string): Cell {
  const text = character === '\t' ? TAB : printable(character);
  if (text !== character) return { text, width: text.length };
  return { text, width: /[\p{Mn}\p{Me}\p{Cf}]/u.test(text) ? 0 : eastAsianWidth(text.codePointAt(0) ?? 0) };
}

function widthOf(cells: readonly Cell[]): number {
  return cells.reduce((total, { width }) => total + width, 0);
}

/** The first cells that fit, with an ellipsis if some are left out. */
function fit(cells: readonly Cell[], columns: number): Cell[] {
  if (widthOf(cells) <= columns) return [...cells];
  let used = ELLIPSIS.length;
  const firstBeyond = cells.findIndex(({ width }) => (used += width) > columns);
  return [...cells.slice(0, firstBeyond), cellOf(ELLIPSIS)];
}

function cellsOf({ before, marked, after }: Excerpt): Cell[][] {
  const parts = [before.trimStart(), marked, after.trimEnd()];
  const brackets = new Set([...parts.join('').matchAll(COMMAND_BRACKET)].map(({ index }) => index));
  let offset = 0;
  return parts.map((part) =>
    [...part.toWellFormed()].map((character) => {
      const cell = brackets.has(offset) ? { text: ESCAPED_BRACKET, width: ESCAPED_BRACKET.length } : cellOf(character);
      offset += character.length;
      return cell;
    }),
  );
}

/** The mark gets room first; what is left goes to both sides, and one side's spare room to the other. */
export function layOutExcerpt(excerpt: Excerpt, columns: number): ExcerptLayout {
  const [before, marked, after] = cellsOf(excerpt);
  const mark = fit(marked, columns - 2 * LEAST_CONTEXT);
  const room = columns - widthOf(mark);
  const left = fit(before.reverse(), Math.max(Math.ceil(room / 2), room - widthOf(after))).reverse();
  const right = widthOf(mark) < widthOf(marked) ? [] : fit(after, room - widthOf(left));
  return {
    line: [...left, ...mark, ...right].map(({ text }) => text).join(''),
    markColumn: widthOf(left),
    markWidth: Math.max(1, widthOf(mark)),
  };
}
