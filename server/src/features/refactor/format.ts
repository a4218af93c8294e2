import { diffLines } from 'diff';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { formatDocument } from '../../resource/write/format.js';
import type { TextChange } from '../../resource/write/text-change.js';

/** Beyond this many changed lines the search for the fewest takes seconds, and nearly every line changes anyway. */
const MOST_LINE_EDITS = 2000;

/** The lines to replace so that the document is laid out as EMF would save it. None for a malformed one. */
export function formattingChanges(document: LoadedDocument): TextChange[] {
  if (document.damage.length > 0) return [];
  const { text } = document.tree;
  const formatted = formatDocument(document);
  const runs = diffLines(text, formatted, { maxEditLength: MOST_LINE_EDITS });
  if (!runs) return [{ start: 0, end: text.length, text: formatted }];
  const changes: TextChange[] = [];
  let offset = 0;
  for (const { added, removed, value } of runs) {
    const end = added ? offset : offset + value.length;
    if (added || removed) {
      const earlier = changes.at(-1)?.end === offset ? changes.pop() : undefined;
      changes.push({ start: earlier?.start ?? offset, end, text: (earlier?.text ?? '') + (added ? value : '') });
    }
    offset = end;
  }
  return changes;
}
