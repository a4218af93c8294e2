import assert from 'node:assert/strict';
import { Editor } from '../support/editor.js';
import { fixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

const OLD = 'git:/work/a.xmi?%7B%22ref%22%3A%22~%22%7D';
const NEW = 'untitled:Untitled-1';
const pot = (attributes: string) =>
  `<shop:Pot ${SHOP} ${attributes}>\n     <related xsi:type="shop:Pot" href="b.xmi#b"/>\n</shop:Pot>`;
const ON_POT = { line: 0, character: 7 };
const CAPABLE = {
  workspace: { applyEdit: true },
  textDocument: { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } },
};

describe('a buffer of an old revision', () => {
  let editor: Editor;
  beforeEach(async () => {
    const { root } = fixture(SHOP_ECORE, { 'a.xmi': pot(''), 'b.xmi': pot('xmi:id="b"') });
    editor = await Editor.start(root, CAPABLE);
  });
  afterEach(() => editor.stop());

  it('gets no problem for a relative href, and an error only for what its text proves', async () => {
    editor.open(OLD, pot(''));
    await editor.untilCodes(OLD, []);
    editor.change(OLD, pot('nane="x"'));
    assert.equal((await editor.untilCodes(OLD, ['unknown-feature']))[0].severity, 2);
    editor.change(OLD, pot('name="x" name="y"'));
    assert.equal((await editor.untilCodes(OLD, ['malformed-xml']))[0].severity, 1);
  });

  it('is left out of a rename, which a new buffer is not', async () => {
    editor.open(OLD, pot(''));
    editor.open(NEW, pot(''));
    const { changes } = await editor.ask('rename', 'a.xmi', { position: ON_POT, newName: 'Jug' });
    const expected = ['a.xmi', 'b.xmi', 'shop.ecore', NEW].map((file) => editor.uri(file));
    assert.deepEqual(Object.keys(changes).sort(), expected);
  });

  it('is offered no edits', async () => {
    for (const uri of [OLD, NEW]) editor.open(uri, pot('nane="x"'));
    const range = { start: ON_POT, end: { line: 1, character: 9 } };
    const offersFor = async (uri) => [
      (await editor.ask('formatting', uri, { options: { tabSize: 2, insertSpaces: true } }))?.length > 0,
      (await editor.ask('codeAction', uri, { range, context: { diagnostics: [] } }))?.length > 0,
      (await editor.ask('rename', uri, { position: ON_POT, newName: 'Jug' })) !== null,
    ];
    assert.deepEqual(await offersFor(NEW), [true, true, true]);
    assert.deepEqual(await offersFor(OLD), [false, false, false]);
  });

  it("does not read a relative href from the server's current folder, nor does a new buffer", async () => {
    const text = pot('').replace('b.xmi#b', 'client-sample/workspace/shared/suppliers.xmi#_c7Hn2Q');
    for (const uri of [OLD, NEW]) {
      editor.open(uri, text);
      assert.equal(await editor.ask('definition', uri, { position: { line: 1, character: 50 } }), null);
    }
    const [{ message, severity }] = await editor.untilCodes(NEW, ['unmapped-uri']);
    assert.match(message, /is not checked until this document is saved/);
    assert.equal(severity, 2);
  });
});
