import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { itWith } from '../support/abilities.js';
import { Editor } from '../support/editor.js';
import { ECORE as ECORE_NAMESPACES, XMI } from '../support/fixture.js';
import { tempFolder } from '../support/temp-folder.js';

const model = (...parts: string[]) =>
  `<m:M ${XMI} xmlns:m="urn:m" xmi:id="_m">\n${parts.map((part) => `<to href="${part}#_m"/>\n`).join('')}</m:M>\n`;
const project = (name: string) => `<projectDescription><name>${name}</name></projectDescription>`;
const mapping = (folder: string) => `{ "uriMap": { "pathmap://LIB/": "${folder}" } }`;
const ECORE = 'org.eclipse.emf.ecore/model/Ecore.ecore';

const FILES = {
  'emf.config.json': mapping('lib/'),
  'lib/l.xmi': model(),
  'one/.project': project('first'),
  'one/m/a.xmi': model('b.xmi', '../../second/c.xmi', 'pathmap://LIB/l.xmi', '../../lib/l.xmi'),
  'one/m/b.xmi': model('a.xmi', '../../unseen/u.xmi', `../../${ECORE}`),
  'two/.project': project('second'),
  'two/c.xmi': model('platform:/resource/first/m/a.xmi', '../first/m/b.xmi', 'lost.xmi'),
  'top.xmi': model('one/m/a.xmi'),
};

/** The moves, and the files that differ afterwards, at their new places. */
const CASES = {
  'a file': [
    { 'one/m/a.xmi': 'one/m/new a.xmi' },
    {
      'one/m/b.xmi': model('new%20a.xmi', '../../unseen/u.xmi', `../../${ECORE}`),
      'two/c.xmi': model('platform:/resource/first/m/new%20a.xmi', '../first/m/b.xmi', 'lost.xmi'),
      'top.xmi': model('one/m/new%20a.xmi'),
    },
  ],
  'a file that changes its depth': [
    { 'one/m/b.xmi': 'one/b.xmi' },
    {
      'one/m/a.xmi': model('../b.xmi', '../../second/c.xmi', 'pathmap://LIB/l.xmi', '../../lib/l.xmi'),
      'one/b.xmi': model('m/a.xmi', '../unseen/u.xmi', `../${ECORE}`),
      'two/c.xmi': model('platform:/resource/first/m/a.xmi', '../first/b.xmi', 'lost.xmi'),
    },
  ],
  'a file with an href that dangles': [
    { 'two/c.xmi': 'two/in/c.xmi' },
    {
      'one/m/a.xmi': model('b.xmi', '../../second/in/c.xmi', 'pathmap://LIB/l.xmi', '../../lib/l.xmi'),
      'two/in/c.xmi': model('platform:/resource/first/m/a.xmi', '../../first/m/b.xmi', '../lost.xmi'),
    },
  ],
  'a folder': [
    { 'one/m': 'one/n' },
    {
      'two/c.xmi': model('platform:/resource/first/n/a.xmi', '../first/n/b.xmi', 'lost.xmi'),
      'top.xmi': model('one/n/a.xmi'),
    },
  ],
  'a project': [{ one: 'uno' }, { 'top.xmi': model('uno/m/a.xmi') }],
  'a mapped folder': [
    { lib: 'library' },
    {
      'emf.config.json': mapping('library/'),
      'one/m/a.xmi': model('b.xmi', '../../second/c.xmi', 'pathmap://LIB/l.xmi', '../../library/l.xmi'),
    },
  ],
};

describe('moving files in the editor', () => {
  let editor: Editor;
  afterEach(() => editor.stop());

  async function start(files, folders?: string[], capabilities = { workspace: { applyEdit: true } }) {
    const root = tempFolder(files);
    const workspaceFolders = folders?.map((name) => ({ name, uri: pathToFileURL(join(root, name)).href }));
    editor = await Editor.start(root, capabilities, { workspaceFolders });
  }

  const pathOf = (file) => join(editor.root, file);
  const paramsOf = (moves) => ({
    files: Object.entries(moves).map(([from, to]) => ({ oldUri: editor.uri(from), newUri: editor.uri(to) })),
  });
  const sent = (method) => editor.received.filter((each) => each.method === method).map(({ params }) => params);
  const willRename = (moves, token?) => editor.request('workspace/willRenameFiles', paramsOf(moves), token);
  const nextEdit = async () => (await editor.until(() => sent('workspace/applyEdit')[0])).edit;

  function move(moves) {
    for (const [from, to] of Object.entries(moves)) {
      mkdirSync(dirname(pathOf(to)), { recursive: true });
      renameSync(pathOf(from), pathOf(to));
    }
  }

  function moveAndTell(moves) {
    move(moves);
    editor.notify('workspace/didRenameFiles', paramsOf(moves));
  }

  function apply({ changes }) {
    for (const [uri, edits] of Object.entries(changes)) {
      const text = TextDocument.create('', '', 0, readFileSync(fileURLToPath(uri), 'utf8'));
      writeFileSync(fileURLToPath(uri), TextDocument.applyEdits(text, edits));
    }
  }

  function assertFiles(expected) {
    const found = Object.keys(expected).map((file) => [file, readFileSync(pathOf(file), 'utf8')]);
    assert.deepEqual(Object.fromEntries(found), expected);
  }

  /** Gives each way of telling the server a test of its own. */
  function itMends(what, files, folders, moves, changed) {
    const placeOf = (file) => {
      const from = Object.keys(moves).find((each) => `${file}/`.startsWith(`${each}/`));
      return from ? moves[from] + file.slice(from.length) : file;
    };
    const expected = {
      ...Object.fromEntries(Object.keys(files).map((file) => [placeOf(file), files[file]])),
      ...changed,
    };

    it(`mends the references before ${what} moves`, async () => {
      await start(files, folders);
      apply(await willRename(moves));
      move(moves);
      assertFiles(expected);
    });

    it(`mends them after ${what} has moved`, async () => {
      await start(files, folders);
      moveAndTell(moves);
      apply(await nextEdit());
      assertFiles(expected);
    });
  }

  for (const [what, [moves, changed]] of Object.entries(CASES)) itMends(what, FILES, undefined, moves, changed);

  const APART = { 'x/a.xmi': model('b.xmi', '../y/c.xmi'), 'x/b.xmi': model(), 'y/c.xmi': model('../x/b.xmi') };
  itMends(
    'a selection from two workspace folders',
    APART,
    ['x', 'y'],
    { 'x/b.xmi': 'x/B2.xmi', 'y/c.xmi': 'y/d/c.xmi' },
    {
      'x/a.xmi': model('B2.xmi', '../y/d/c.xmi'),
      'y/d/c.xmi': model('../../x/B2.xmi'),
    },
  );
  itMends(
    'a file that leaves for another workspace folder',
    APART,
    ['x', 'y'],
    { 'x/a.xmi': 'y/a.xmi' },
    {
      'y/a.xmi': model('../x/b.xmi', '../y/c.xmi'),
    },
  );

  const MISSPELT = { 'a.xmi': model('LIB/B.xmi'), 'lib/b.xmi': model(), 'c.xmi': model('Lib/gone.xmi', 'A.xmi') };
  itMends(
    'a file that an href names in the wrong case',
    MISSPELT,
    undefined,
    { 'lib/b.xmi': 'lib/e.xmi' },
    { 'a.xmi': model('lib/e.xmi') },
  );
  itMends(
    'a folder that an href names in the wrong case',
    { ...MISSPELT, 'c.xmi': model('A.xmi') },
    undefined,
    { lib: 'new' },
    { 'a.xmi': model('new/b.xmi') },
  );

  const METAMODEL = `<ecore:EPackage ${ECORE_NAMESPACES} name="m" nsURI="urn:m" nsPrefix="m">
    <eClassifiers xsi:type="ecore:EClass" name="M"/></ecore:EPackage>`;
  for (const [user, text] of Object.entries({
    'an instance': model(),
    'an href': model('m.ecore').replace('urn:m', 'urn:other'),
  }))
    it(`tells that a metamodel which ${user} needs has lost its extension`, async () => {
      await start({ 'm.ecore': METAMODEL, 'a.xmi': text });
      moveAndTell({ 'm.ecore': 'm.txt' });
      await assertRefuses(/not updated.*m.ecore declares packages that other documents use/);
    });

  const PAIRS = { 'a.xmi': model('b.xmi'), 'b.xmi': model(), 'c.xmi': model('d.xmi'), 'd.xmi': model() };

  itWith('a file system that ignores case')('takes the old name of a file in any letter case', async () => {
    await start(PAIRS);
    apply(await willRename({ 'B.XMI': 'e.xmi' }));
    assertFiles({ 'a.xmi': model('e.xmi') });
  });

  it('follows moves that it is told of one after another', async () => {
    await start(PAIRS);
    moveAndTell({ 'a.xmi': 'in/a.xmi' });
    moveAndTell({ 'b.xmi': 'in/b.xmi' });
    moveAndTell({ 'in/b.xmi': 'in/e.xmi' });
    apply(await nextEdit());
    assertFiles({ 'in/a.xmi': model('e.xmi') });
  });

  it('mends after a request that was cancelled', async () => {
    await start(PAIRS);
    const source = new CancellationTokenSource();
    source.cancel();
    await assert.rejects(willRename({ 'b.xmi': 'e.xmi' }, source.token), { code: -32800 });
    moveAndTell({ 'b.xmi': 'e.xmi' });
    apply(await nextEdit());
    assertFiles({ 'a.xmi': model('e.xmi') });
  });

  it('mends after the move when the editor asks and does not wait', async () => {
    await start(PAIRS);
    move({ 'b.xmi': 'e.xmi' });
    assert.equal(await willRename({ 'b.xmi': 'e.xmi' }), null);
    editor.notify('workspace/didRenameFiles', paramsOf({ 'b.xmi': 'e.xmi' }));
    apply(await nextEdit());
    assertFiles({ 'a.xmi': model('e.xmi') });
  });

  it('does not offer again the edits that it has answered with', async () => {
    await start(PAIRS);
    assert.deepEqual(Object.keys((await willRename({ 'b.xmi': 'e.xmi' })).changes), [editor.uri('a.xmi')]);
    moveAndTell({ 'b.xmi': 'e.xmi' });
    moveAndTell({ 'd.xmi': 'f.xmi' });
    assert.deepEqual(Object.keys((await nextEdit()).changes), [editor.uri('c.xmi')]);
  });

  it('leaves alone what is mended already', async () => {
    await start(PAIRS);
    writeFileSync(pathOf('a.xmi'), model('../b.xmi'));
    moveAndTell({ 'a.xmi': 'in/a.xmi', 'd.xmi': 'f.xmi' });
    assert.deepEqual(Object.keys((await nextEdit()).changes), [editor.uri('c.xmi')]);
  });

  it('is not misled by a buffer that is still open at the old place', async () => {
    await start(PAIRS);
    editor.open('b.xmi');
    moveAndTell({ 'b.xmi': 'e.xmi' });
    apply(await nextEdit());
    assertFiles({ 'a.xmi': model('e.xmi') });
  });

  async function assertRefuses(why) {
    assert.match((await editor.until(() => sent('window/showMessage')[0])).message, why);
    assert.deepEqual(sent('workspace/applyEdit'), []);
  }

  it('does not edit a moved file whose unsaved text is still at the old place', async () => {
    await start(PAIRS);
    editor.open('a.xmi', `\n${PAIRS['a.xmi']}`);
    moveAndTell({ 'a.xmi': 'in/a.xmi' });
    await assertRefuses(/not updated.*in\/a.xmi had unsaved changes/);
  });

  it('tells the user of an editor that takes no edits', async () => {
    await start(PAIRS, undefined, {});
    moveAndTell({ 'b.xmi': 'e.xmi' });
    await assertRefuses(/not updated.*takes no edits/);
  });
});
