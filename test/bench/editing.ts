// What a user of the editor waits for.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { editOf, PieceText } from '../../server/src/base/piece-text.js';
import { LineIndex } from '../../server/src/xml/line-index.js';
import { Editor } from '../support/editor.js';
import { expectedRows } from '../support/shared.js';
import { mixedKeystrokes } from './keystrokes.js';
import { memoryOf, percentile, timed } from './measure.js';

const CAPABILITIES = { textDocument: { publishDiagnostics: { versionSupport: true } } };

/** EMF's answers for the references in the one document whose name ends so. */
export function referencesIn(name) {
  const rows = expectedRows('capella').filter(
    ([kind, file, , , , target]) => kind === 'reference' && file.endsWith(name) && target !== 'builtin',
  );
  return rows.map(([, file, line, column, text, target, targetLine]) => ({
    file,
    position: { line: Number(line), character: Number(column) + text.length - 1 },
    target,
    targetLine: Number(targetLine),
  }));
}

/** Like an editor: starts the server, opens the document and asks where a reference into another one leads. */
async function startAndJump(root, references) {
  const { file, position, target, targetLine } = references.find((reference) => reference.target !== reference.file);
  const text = readFileSync(join(root, file), 'utf8');
  let editor;
  const ms = await timed(async () => {
    editor = await Editor.start(root, CAPABILITIES);
    editor.open(file, text);
    const [{ uri, range }] = await editor.ask('definition', file, { position });
    assert.deepEqual([uri, range.start.line], [editor.uri(target), targetLine]);
  });
  return { editor, file, ms };
}

const indexed = (editor) => editor.request('workspace/symbol', { query: 'a name that nothing has' });

/** A mix of edits as the protocol has them. They leave the text as it was, so they can be repeated. */
function keystrokesIn(root, file) {
  const text = readFileSync(join(root, file), 'utf8');
  const lines = new LineIndex(text);
  let current = new PieceText(text);
  return mixedKeystrokes(text).map(({ start, end, text }) => {
    const range = lines.rangeOf({ start, end });
    const edit = editOf(current, start, end, text);
    lines.edited(edit);
    current = edit.text;
    return { range, text };
  });
}

/** Sends an edit, and waits for that version's diagnostics. */
async function type(editor, file, { range, text }) {
  const version = editor.change(file, text, range);
  await editor.until(() => editor.received.some(({ params }) => params?.version === version));
  editor.received.length = 0;
}

async function timeKeystrokes(editor, root, file) {
  const samples = [];
  for (const keystroke of keystrokesIn(root, file)) {
    samples.push(await timed(() => type(editor, file, keystroke)));
    await delay(50);
  }
  return percentile(samples, 0.95);
}

export async function measureSession(root, references) {
  const { editor, file, ms: firstDefinition } = await startAndJump(root, references);
  await editor.until(() => editor.diagnostics.has(editor.uri(file)));

  let isIndexed = false;
  let heldUp = 0;
  const indexing = indexed(editor).then(() => (isIndexed = true));
  const near = references.find(({ target }) => target === file);
  while (!isIndexed) {
    heldUp = Math.max(heldUp, await timed(() => editor.ask('definition', file, near)));
    await delay(20);
  }
  await indexing;

  const requests = {};
  for (const method of ['definition', 'hover', 'completion', 'references']) {
    const samples = [];
    for (const { position } of references.slice(0, 200)) {
      samples.push(
        await timed(async () =>
          assert.ok(
            await editor.ask(method, file, { position, context: { includeDeclaration: false, triggerKind: 1 } }),
          ),
        ),
      );
    }
    requests[method] = percentile(samples, 0.95);
  }

  const keystroke = await timeKeystrokes(editor, root, file);
  await editor.stop();
  return { firstDefinition, heldUp, ...requests, keystroke };
}

export async function measureTyping(root, file) {
  const editor = await Editor.start(root, CAPABILITIES);
  editor.open(file);
  await indexed(editor);
  const ms = await timeKeystrokes(editor, root, file);
  await editor.stop();
  return { ms };
}

export async function measureIndexing(root) {
  const editor = await Editor.start(root);
  const ms = await timed(() => indexed(editor));
  const megabytes = memoryOf(editor.server.pid, 'VmHWM');
  await editor.stop();
  return { ms, megabytes };
}

/** The server's resident memory after each fifth of the edits. */
export async function measureEdits(root, file, edits) {
  const editor = await Editor.start(root, CAPABILITIES);
  editor.open(file);
  await indexed(editor);
  const keystrokes = keystrokesIn(root, file);
  const megabytes = [];
  for (let count = 0; count < edits; count++) {
    await type(editor, file, keystrokes[count % keystrokes.length]);
    if ((count + 1) % (edits / 5) === 0) megabytes.push(memoryOf(editor.server.pid, 'VmRSS'));
  }
  await editor.stop();
  return megabytes;
}
