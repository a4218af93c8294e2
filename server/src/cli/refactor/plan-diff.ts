import { diffLines } from 'diff';
import { effectiveEdits, type EditPlan } from '../../refactor/edit-plan.js';
import { applyChanges, sortChanges, type TextChange } from '../../resource/write/text-change.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { Span } from '../../xml/xml-tree.js';

const CONTEXT_LINES = 3;

/** File by file: the edits as a unified diff between the files' present places, then the moves in Git's notation. */
export function* diffsOf(workspace: Workspace, plan: EditPlan): Iterable<string> {
  for (const { document, changes } of effectiveEdits(plan)) {
    const name = workspace.displayName(document.uri);
    // A tab ends a name that holds blanks.
    const end = name.includes(' ') ? '\t' : '';
    // Unlike `tree.text`, this string does not live as long as the plan.
    const text = document.tree.narrowText.slice(0, Infinity);
    yield `--- a/${name}${end}\n+++ b/${name}${end}\n${hunksOf(text, changes)}`;
  }
  for (const move of plan.moves ?? []) {
    const [from, to] = [move.from, move.to].map((uri) => workspace.displayName(uri));
    yield `diff --git a/${from} b/${to}\nrename from ${from}\nrename to ${to}\n`;
  }
}

/** Only the lines of each change are compared: whole texts take time by the square. */
function hunksOf(text: string, changes: readonly TextChange[]): string {
  const hunks = new Hunks(text);
  for (const block of blocksOf(text, changes)) {
    const [old, now] = [text.slice(block.start, block.end), applyChanges(text, block.changes, block)];
    if (isOneLine(old) && isOneLine(now) && old !== now) hunks.replace(block.start, old, now);
    else {
      let at = block.start;
      for (const { added, removed, value } of diffLines(old, now)) {
        if (added || removed) hunks.replace(at, removed ? value : '', added ? value : '');
        if (!added) at += value.length;
      }
    }
  }
  return hunks.finish();
}

function isOneLine(text: string): boolean {
  return text !== '' && endOfLine(text, 0) === text.length;
}

/** After the line feed, if there is one. */
function endOfLine(text: string, offset: number): number {
  return text.indexOf('\n', offset) + 1 || text.length;
}

/** Whole lines, and the changes in them. */
interface Block {
  readonly start: number;
  end: number;
  readonly changes: TextChange[];
}

function* blocksOf(text: string, changes: readonly TextChange[]): Iterable<Block> {
  let block: Block | undefined;
  for (const change of sortChanges(changes)) {
    if (!block || (change.start >= block.end && block.end < text.length)) {
      if (block) yield block;
      const start = change.start === 0 ? 0 : text.lastIndexOf('\n', change.start - 1) + 1;
      block = { start, end: start, changes: [] };
    }
    if (change.end >= block.end) block.end = endOfLine(text, change.end);
    block.changes.push(change);
  }
  if (block) yield block;
}

/** Writes the hunks of one text from its first line to its last. Lines that no hunk shows are only counted. */
class Hunks {
  #written = '';
  /** The lines of the hunk that is being written, and where it starts. */
  #body = '';
  #start = { old: 0, now: 0 };
  /** How many lines of each text have been passed, and the offset after those of the old one. */
  #old = 0;
  #now = 0;
  #at = 0;

  constructor(private readonly text: string) {}

  /** Takes whole lines. `offset` is where they stand in the old text. */
  replace(offset: number, old: string, now: string): void {
    if (this.#body !== '') this.#show(CONTEXT_LINES, offset);
    const lead = this.#startOfLastLines({ start: this.#at, end: offset });
    if (lead > this.#at) this.#closeHunk();
    for (; this.#at < lead; this.#old++, this.#now++) this.#at = endOfLine(this.text, this.#at);
    if (this.#body === '') this.#start = { old: this.#old, now: this.#now };
    this.#show(CONTEXT_LINES, offset);
    this.#old += this.#write('-', old);
    this.#now += this.#write('+', now);
    this.#at += old.length;
  }

  finish(): string {
    if (this.#body !== '') this.#show(CONTEXT_LINES, this.text.length);
    this.#closeHunk();
    return this.#written;
  }

  #startOfLastLines({ start, end }: Span): number {
    for (let count = 0; count < CONTEXT_LINES && end > start; count++)
      end = end === 1 ? 0 : this.text.lastIndexOf('\n', end - 2) + 1;
    return end;
  }

  #show(most: number, limit: number): void {
    for (let count = 0; count < most && this.#at < limit; count++, this.#old++, this.#now++)
      this.#write(' ', this.text.slice(this.#at, (this.#at = endOfLine(this.text, this.#at))));
  }

  /** Gives the number of lines. */
  #write(sign: string, lines: string): number {
    let count = 0;
    for (let at = 0; at < lines.length; count++) this.#body += sign + lines.slice(at, (at = endOfLine(lines, at)));
    if (count > 0 && !lines.endsWith('\n')) this.#body += '\n\\ No newline at end of file\n';
    return count;
  }

  #closeHunk(): void {
    if (this.#body === '') return;
    // An empty range goes by the line before it.
    const range = (start: number, end: number): string => `${end > start ? start + 1 : start},${end - start}`;
    this.#written += `@@ -${range(this.#start.old, this.#old)} +${range(this.#start.now, this.#now)} @@\n${this.#body}`;
    this.#body = '';
  }
}
