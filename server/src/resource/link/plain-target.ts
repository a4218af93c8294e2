import type { NarrowText } from '../../xml/narrow-text.js';
import { recurringWord } from '../../xml/recurring-words.js';
import { NONE } from '../../xml/xml-tree.js';
import { IdTable } from '../load/id-table.js';
import type { LoadedDocument } from '../loaded-document.js';

const SLASH = 0x2f;
const QUESTION_MARK = 0x3f;

/**
 * The element of `home` that a fragment in some text names, read where it stands. NONE unless the fragment is a plain
 * ID or path that leads to an object there, as nearly all are.
 */
export function plainTargetIn(home: LoadedDocument, text: NarrowText, start: number, end: number): number {
  if (start === end || text.bytes[end - 1] === QUESTION_MARK) return NONE;
  const { xmiIds, attributeIds } = home.binding;
  if (text.bytes[start] !== SLASH) return IdTable.findWritten(xmiIds, attributeIds, text, start, end);
  const path = recurringWord(text, start, end);
  const target = path === undefined ? undefined : home.navigator.resolve(path);
  return target?.document === home && !target.reference ? target.element : NONE;
}
