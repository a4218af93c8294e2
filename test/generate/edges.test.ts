// Generating and drawing from the command line and from an editor.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { ErrorCodes, LSPErrorCodes } from 'vscode-languageserver/node';
import { run } from '../support/command.js';
import { Editor } from '../support/editor.js';
import { XMI } from '../support/fixture.js';
import { CORE, eClass, ePackage } from './models.js';
import { project } from './project.js';

describe('the generate and graph commands', () => {
  it('exit with 1 while the output is stale or held up', () => {
    const { root, edit } = project();
    const generate = (...flags) => run(root, 'generate', 'core.ecore', '--target', 'docs', '--out', 'out', ...flags);
    assert.deepEqual(generate('--check'), { status: 1, stdout: 'missing  out/core.md\nout is stale.\n', stderr: '' });
    assert.deepEqual(generate(), { status: 0, stdout: 'created  out/core.md\nout: 1 created.\n', stderr: '' });
    assert.equal(generate('--check').status, 0);
    edit('out/core.md', () => 'mine');
    const held = generate();
    assert.equal(held.status, 1);
    assert.match(held.stdout, /^out\/core\.md: error: This file was edited .* \[edited\]\nout: 1 left alone\.\n$/);
    assert.match(generate('--force').stdout, /^updated .*\n.*\n.*history/);
  });

  it('exit with 2 for bad usage', () => {
    const { root } = project();
    assert.deepEqual(run(root, 'graph', 'x'), {
      status: 2,
      stdout: '',
      stderr: 'error: There is no file or folder x.\n',
    });
    assert.equal(run(root, 'generate', 'zoo.ecore', '--target', 'cobol', '--out', 'out').status, 2);
  });

  it('print a diagram of the workspace', () => {
    assert.match(run(project().root, 'graph', '--format', 'dot').stdout, /^digraph documents \{[^]*n1 -> n0;\n\}\n$/);
  });
});

describe('generating in an editor', () => {
  const { root, read, path } = project({
    'p/.project': '<projectDescription><name>p</name></projectDescription>',
    'p/model/core.ecore': CORE,
    'a.xmi': `<a ${XMI}/>`,
    'big.ecore': ePackage('big', ...Array.from({ length: 5000 }, (_, index) => eClass(`C${index}`))),
  });
  const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
  let editor;
  before(
    async () =>
      (editor = await Editor.start(root, { textDocument: { codeAction }, window: { workDoneProgress: true } })),
  );
  after(() => editor.stop());
  const execute = (command, argument) => editor.request('workspace/executeCommand', { command, arguments: [argument] });
  /** Follows the next generation, and not the indexing that may run beside it. */
  function onProgress(listener) {
    let ours;
    const subscription = editor.connection.onUnhandledProgress(({ token, value }) => {
      if (value.title?.startsWith('Generate')) ours = token;
      if (token !== ours) return;
      listener(value.kind, token);
      if (value.kind === 'end') subscription.dispose();
    });
  }
  const start = { line: 0, character: 0 };
  const actionsOf = (file) =>
    editor.ask('codeAction', file, {
      range: { start, end: start },
      context: { diagnostics: [], only: ['source.generate'] },
    });

  it('offers each target on a metamodel, and generates from the unsaved text into its project', async () => {
    const progress = [];
    onProgress((kind) => progress.push(kind));
    assert.deepEqual(await actionsOf('a.xmi'), []);
    editor.open('p/model/core.ecore', CORE.replace('Has a name.', 'Unsaved.'));
    const actions = await actionsOf('p/model/core.ecore');
    assert.deepEqual(
      actions.map(({ kind }) => kind),
      ['typescript', 'java', 'edit', 'docs'].map((it) => `source.generate.${it}`),
    );
    assert.equal((await editor.request('workspace/executeCommand', actions[0].command)).ok, true);
    assert.match(read('p/generated/typescript/core.ts'), /Unsaved\./);
    assert.equal(
      editor.received.findLast(({ method }) => method === 'window/showMessage').params.message,
      'p/generated/typescript: 1 created.',
    );
    assert.deepEqual(progress, ['begin', 'report', 'end']);
  });

  it('stops when its progress is cancelled', async () => {
    onProgress((kind, token) => kind === 'begin' && editor.notify('window/workDoneProgress/cancel', { token }));
    await assert.rejects(execute('emf.generate', { uri: editor.uri('big.ecore'), target: 'java', out: 'big' }), {
      code: LSPErrorCodes.RequestCancelled,
    });
    assert.ok(!existsSync(path('big')));
  });

  it('refuses bad arguments and a folder outside the workspace', async () => {
    const uri = editor.uri('zoo.ecore');
    for (const argument of [
      null,
      { uri },
      { uri, target: 'java', out: '../out' },
      { uri: editor.uri('no.ecore'), target: 'java' },
    ])
      await assert.rejects(execute('emf.generate', argument), { code: ErrorCodes.InvalidParams });
  });

  it('answers emf.graph with the text', async () => {
    assert.match(await execute('emf.graph', { uri: editor.uri('zoo.ecore') }), /^classDiagram\n {2}class Zoo/);
    assert.match(await execute('emf.graph', { uri: editor.uri('.'), format: 'dot' }), /^digraph documents/);
  });
});
