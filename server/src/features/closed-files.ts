// An editor decodes a closed file by its own rules, whatever the XML declares, and writes it back the same way.
import { unlessThrown } from '../base/errors.js';
import { encodeAsPlainUtf8, encodeText } from '../io/encodings/text-codec.js';
import { effectiveEdits, type DocumentEdit, type EditPlan } from '../refactor/edit-plan.js';
import { applyChanges } from '../resource/write/text-change.js';
import type { Workspace } from '../workspace/workspace.js';

/** Whether the file's bytes are those of UTF-8 before and after the edit, as they are for ASCII text in most encodings. */
function readsAsUtf8({ document: { format, tree }, changes }: DocumentEdit): boolean {
  const addsOnlyAscii = changes.every(({ text }) => !/\P{ASCII}/u.test(text));
  if (addsOnlyAscii && encodeAsPlainUtf8(tree.narrowText, format)) return true;
  return [tree.text, applyChanges(tree.text, changes)].every((text) => {
    const bytes = unlessThrown(() => encodeText(text, { ...format, bom: false }), RangeError);
    return bytes !== undefined && Buffer.from(text).equals(bytes);
  });
}

/** Names the first closed file that the editor might damage. `remedy` says how to make the change on disk. */
export function encodingRefusal(workspace: Workspace, plan: EditPlan, remedy?: string): string | undefined {
  const { document } =
    effectiveEdits(plan).find(
      (edit) => !workspace.uriConverter.buffers.has(edit.document.uri.toString()) && !readsAsUtf8(edit),
    ) ?? {};
  if (!document) return undefined;
  const { encoding } = document.format;
  const cause = `${workspace.displayName(document.uri)} is stored as ${encoding}, and the editor might damage it while it is closed.`;
  return `${cause} ${remedy ?? `Open it as ${encoding}, and try again.`}`;
}

/** A command of ours, to be pasted into a shell. Its paths must start at the workspace's root. */
export function commandIn({ root }: Workspace, ...words: string[]): string {
  return `in ${root} run: emf-language-server ${words.map(shellWord).join(' ')}`;
}

/** Double quotes work in the shells of every system, unless the word has a character that is special within them. */
function shellWord(word: string): string {
  if (/^[\w./:-]+$/.test(word)) return word;
  if (!/["$`\\!]/.test(word)) return `"${word}"`;
  return `'${word.replaceAll("'", process.platform === 'win32' ? "''" : "'\\''")}'`;
}
