// What a user of the editor waits for.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Editor } from '../support/editor.js';
import { expectedRows } from '../support/shared.js';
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

/** Types or deletes a blank at the end of a line, and waits for that version's diagnostics. */
async function keystroke(editor, file, count) {
  const start = { line: 2, character: 0 };
  const version =
    count % 2
      ? editor.change(file, '', { start, end: { line: 2, character: 1 } })
      : editor.change(file, ' ', { start, end: start });
  await editor.until(() => editor.received.some(({ params }) => params?.version === version));
  editor.received.length = 0;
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

  const keystrokes = [];
  for (let count = 0; count < 60; count++) {
    keystrokes.push(await timed(() => keystroke(editor, file, count)));
    await delay(50);
  }
  await editor.stop();
  return { firstDefinition, heldUp, ...requests, keystroke: percentile(keystrokes, 0.95) };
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
  const megabytes = [];
  for (let count = 0; count < edits; count++) {
    await keystroke(editor, file, count);
    if ((count + 1) % (edits / 5) === 0) megabytes.push(memoryOf(editor.server.pid, 'VmRSS'));
  }
  await editor.stop();
  return megabytes;
}
