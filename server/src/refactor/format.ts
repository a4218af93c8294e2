import { ROOT } from '../xml/xml-tree.js';
import lazy from '../base/lazy-libraries.cjs';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { formatDocument } from '../resource/write/format.js';
import type { TextChange } from '../resource/write/text-change.js';
import type { XmlTree } from '../xml/xml-tree.js';
import { PlanRefusal } from './edit-plan.js';

/** Beyond this many changed lines the search for the fewest takes seconds, and nearly every line changes anyway. */
const MOST_LINE_EDITS = 2000;

/** Indentation grows with the square of the depth. */
const MOST_INDENTS = 2 ** 25;

function requireIndentable({ elementCount, parent }: XmlTree): void {
  const depths = new Uint32Array(elementCount);
  let indents = 0;
  for (let element = 1; element < elementCount; element++) indents += depths[element] = depths[parent[element]] + 1;
  if (indents > MOST_INDENTS) throw new PlanRefusal('This document is nested too deeply to be indented.');
}

/** The lines to replace so that the document is laid out as EMF would save it. None for a malformed one. */
export function formattingChanges(document: LoadedDocument): TextChange[] {
  if (document.damage.length > 0) return [];
  const { text, start } = document.tree;
  // The formatter would write an entity's value in place of each use.
  if (text.slice(0, start[ROOT]).includes('<!ENTITY')) return [];
  requireIndentable(document.tree);
  const formatted = formatDocument(document);
  const runs = lazy.diff().diffLines(text, formatted, { maxEditLength: MOST_LINE_EDITS });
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
