import { QUESTION_MARK, SLASH } from '../../xml/char-codes.js';
import type { NarrowText } from '../../xml/narrow-text.js';
import { recurringWord } from '../../xml/recurring-words.js';
import { NONE } from '../../xml/xml-tree.js';
import { IdTable } from '../load/id-table.js';
import type { LoadedDocument } from '../loaded-document.js';

/** The element of `home` whose ID stands in some text, if that is a plain word, as nearly all are. Else NONE. */
export function elementByPlainId(home: LoadedDocument, text: NarrowText, start: number, end: number): number {
  if (start === end || text.bytes[start] === SLASH || text.bytes[end - 1] === QUESTION_MARK) return NONE;
  return IdTable.findWritten(home.binding.xmiIds, home.binding.attributeIds, text, start, end);
}

/** The same for a path that stays in `home`. Resolving must not use this: trying twice doubles with each link of a chain. */
export function elementByPlainPath(home: LoadedDocument, text: NarrowText, start: number, end: number): number {
  const path = start < end && text.bytes[start] === SLASH ? recurringWord(text, start, end) : undefined;
  const target = path === undefined ? undefined : home.navigator.resolve(path);
  return target?.source === home.objects && !target.reference ? target.element : NONE;
}
