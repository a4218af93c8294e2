import type { TextDocumentContentChangeEvent } from 'vscode-languageserver/node';
import { editOf, joinEdits, PieceText, type TextEdit } from '../base/piece-text.js';
import { LineIndex } from '../xml/line-index.js';

/** The text of a document in the editor. The protocol library's own class copies all of it at each keystroke. */
export class OpenText {
  content: PieceText;
  #lines: LineIndex | undefined;

  constructor(
    readonly uri: string,
    readonly languageId: string,
    public version: number,
    text: string,
  ) {
    this.content = new PieceText(text);
  }

  getText(): string {
    return this.content.toString();
  }

  /** Returns one edit that covers all the changes, if there are any. */
  update(changes: readonly TextDocumentContentChangeEvent[], version: number): TextEdit | undefined {
    let all: TextEdit | undefined;
    for (const change of changes) {
      const edit = 'range' in change && change.range ? this.#editAt(change) : editBetween(this.getText(), change.text);
      this.#lines?.edited(edit);
      this.content = edit.text;
      all = all ? joinEdits(all, edit) : edit;
    }
    this.version = version;
    return all;
  }

  #editAt({ range, text }: Extract<TextDocumentContentChangeEvent, { range: object }>): TextEdit {
    const lines = (this.#lines ??= new LineIndex(this.getText()));
    const offsets = [lines.offsetAt(range.start), lines.offsetAt(range.end)];
    return editOf(this.content, Math.min(...offsets), Math.max(...offsets), text);
  }
}

const COMPARED_AT_ONCE = [65_536, 256, 1];

/** For a client that sends the whole text each time. */
function editBetween(before: string, after: string): TextEdit {
  const shorter = Math.min(before.length, after.length);
  const isSame = (at: number, otherAt: number, length: number): boolean =>
    before.slice(at, at + length) === after.slice(otherAt, otherAt + length);
  let [head, tail] = [0, 0];
  for (const step of COMPARED_AT_ONCE) while (head + step <= shorter && isSame(head, head, step)) head += step;
  for (const step of COMPARED_AT_ONCE) {
    while (head + tail + step <= shorter && isSame(before.length - tail - step, after.length - tail - step, step))
      tail += step;
  }
  return { start: head, end: before.length - tail, growth: after.length - before.length, text: new PieceText(after) };
}
