// The longest that a hover waits while the server does each kind of long work.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Editor } from '../support/editor.js';
import { referencesIn } from './editing.js';
import { repeat, row, RUNS, time, timed } from './measure.js';

const CORE_FOLDER = 'capella/common/plugins/org.polarsys.capella.common.data.core.gen/model';
const CORE = `${CORE_FOLDER}/ModellingCore.ecore`;
const MODEL =
  'capella/tests/plugins/org.polarsys.capella.test.validation.rules.ju/model/RulesOnDesignTest/RulesOnDesignTest.capella';
const CAPABILITIES = {
  window: { workDoneProgress: true },
  workspace: { workspaceEdit: { documentChanges: true } },
  textDocument: {
    codeAction: { codeActionLiteralSupport: {}, dataSupport: true, resolveSupport: { properties: ['edit'] } },
  },
};
const HOVER_PAUSE_MS = 5;
const SETTLE_MS = 500;
const MOST_PARSED_BYTES = 1e6;

/** The time that this process would take to parse a huge answer is no wait for the server. It gets the size instead. */
const contentTypeDecoder = {
  name: 'application/json',
  async decode(bytes) {
    const text = (end?) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('utf8', 0, end);
    const id = bytes.length > MOST_PARSED_BYTES && /^{"jsonrpc":"2.0","id":(\d+),"result"/.exec(text(50))?.[1];
    return id ? { jsonrpc: '2.0', id: Number(id), result: { bytes: bytes.length } } : JSON.parse(text());
  },
};

function positionIn(text, offset) {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length - 1, character: lines.at(-1).length };
}

/** Each starts its work, and gives an answer that shows it to have been done. */
function worksIn(editor, diagrams) {
  const textOf = (file) => readFileSync(join(editor.root, file), 'utf8');
  const core = textOf(CORE);
  const name = positionIn(core, core.indexOf('name="name"', core.indexOf('name="AbstractNamedElement"')) + 6);
  const model = textOf(MODEL);
  const architecture = positionIn(model, model.indexOf('<ownedArchitectures') + 1);
  const command = (command, argument?) =>
    editor.request('workspace/executeCommand', { command, arguments: [argument] });
  const symbols = () => editor.request('workspace/symbol', { query: 'AbstractNamedElement' });
  const actionsAt = (file, start) =>
    editor.ask('codeAction', file, { range: { start, end: start }, context: { diagnostics: [] } });
  const afterEvents = (files) => {
    editor.notify('workspace/didChangeWatchedFiles', {
      changes: files.map((file) => ({ uri: editor.uri(file), type: 2 })),
    });
    return symbols();
  };
  let deletion, conflictStart;
  return {
    indexing: { work: symbols },
    "a search for the uses of Capella's `name` feature": {
      work: () => editor.ask('references', CORE, { position: name, context: {} }),
    },
    'its rename': { work: () => editor.ask('rename', CORE, { position: name, newName: 'title' }) },
    "a move of its metamodel's folder": {
      work: () =>
        editor.request('workspace/willRenameFiles', {
          files: [{ oldUri: editor.uri(CORE_FOLDER), newUri: editor.uri(`${CORE_FOLDER}s`) }],
        }),
    },
    'the deletion of an architecture': {
      async prepare() {
        const actions = await actionsAt(MODEL, architecture);
        deletion = actions.find(({ kind }) => kind.endsWith('.delete'));
      },
      work: () => editor.request('codeAction/resolve', deletion),
    },
    'the merge of a conflict in a 3 MB model': {
      async prepare() {
        const line = /^.* name="[^"]*".*\r?\n/m.exec(model)[0];
        const sides = [line.replace('name="', 'name="Our '), line, line.replace('name="', 'name="Their ')];
        const conflict = `<<<<<<< ours\n${sides[0]}||||||| base\n${sides[1]}=======\n${sides[2]}>>>>>>> theirs\n`;
        editor.open(
          MODEL,
          model.replace(line, () => conflict),
        );
        const found = () => editor.diagnostics.get(editor.uri(MODEL))?.find(({ code }) => code === 'merge-conflict');
        conflictStart = (await editor.until(found)).range.start;
      },
      work: () => actionsAt(MODEL, conflictStart),
      tidyUp: () => editor.close(MODEL),
    },
    'the drawing of a diagram': { work: () => command('emf.preview', { uri: editor.uri(diagrams) }) },
    'a layout by Graphviz': { work: () => command('emf.preview', { uri: editor.uri(CORE) }) },
    'a check of all documents': { work: () => command('emf.check') },
    'indexing again, after every `.capella` file has changed': {
      work: () =>
        afterEvents(readdirSync(editor.root, { recursive: true }).filter((file) => file.endsWith('.capella'))),
    },
    'a new scan of the workspace, which the hover needs too': { work: () => afterEvents(['.gitignore']) },
  };
}

export async function measureWaits(root) {
  const references = referencesIn('/CreateRule_Scenario.aird');
  const { file, position } = references.find((reference) => reference.target === reference.file);
  const editor = await Editor.start(root, CAPABILITIES, {}, {}, { contentTypeDecoder });
  const hover = async () => assert.ok(await editor.ask('hover', file, { position }));
  editor.open(file);
  await editor.until(() => editor.diagnostics.has(editor.uri(file)));
  await hover();

  const waits = {};
  for (const [title, each] of Object.entries(worksIn(editor, file))) {
    await each.prepare?.();
    // Opening or closing a document has the others diagnosed again, which is not the work in question.
    await delay(SETTLE_MS);
    await hover();
    let isOver = false;
    const answer = each.work().finally(() => (isOver = true));
    waits[title] = 0;
    while (!isOver) {
      waits[title] = Math.max(waits[title], await timed(hover));
      await delay(HOVER_PAUSE_MS);
    }
    assert.ok(Object.keys((await answer) ?? {}).length > 0, `There was no answer to ${title}.`);
    each.tidyUp?.();
  }
  await editor.stop();
  return waits;
}

export async function waits(capella) {
  const longest = await repeat(RUNS, () => measureWaits(capella));
  for (const [title, ms] of Object.entries(longest))
    row(`The longest wait of a hover during ${title}`, time(ms), '', '');
}
