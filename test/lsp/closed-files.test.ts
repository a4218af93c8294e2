import assert from 'node:assert/strict';
import { Editor } from '../support/editor.js';
import { parseFixture } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';
import { tempFolder } from '../support/temp-folder.js';

const user = (encoding, name, href) =>
  `<?xml version="1.0" encoding="${encoding}"?>\n<shop:Pot ${SHOP} name="${name}">\n<related xsi:type="shop:Pot" href="${href}"/></shop:Pot>\n`;
const STORE = `<shop:Shop ${SHOP}>\n<items xsi:type="shop:Pot" xmi:id="kettle"/></shop:Shop>\n`;
const latin = (name, href = 'a.xmi#kettle') => Buffer.from(user('ISO-8859-1', name, href), 'latin1');
const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } }, disabledSupport: true };

describe('closed files that an editor might decode differently', () => {
  let editor: Editor;
  afterEach(() => editor.stop());

  async function start(b, others = {}) {
    const files = { ...parseFixture(SHOP_ECORE).files, 'a.xmi': STORE, 'b.xmi': b, ...others };
    editor = await Editor.start(tempFolder(files), { textDocument: { codeAction } });
  }
  const rename = () => editor.ask('rename', 'a.xmi', { position: { line: 1, character: 37 }, newName: 'urn' });

  it('refuses a rename, and gives the command', async () => {
    await start(latin('thé'));
    await assert.rejects(
      rename(),
      /b.xmi is stored as ISO-8859-1.*emf-language-server rename "a.xmi#kettle" urn --id$/,
    );
  });

  it('refuses for UTF-16', async () => {
    await start(Buffer.from(`\uFEFF${user('UTF-16', 'tea', 'a.xmi#kettle')}`, 'utf16le'));
    await assert.rejects(rename(), /b.xmi is stored as UTF-16/);
  });

  for (const [what, content] of Object.entries({
    'only ASCII': latin('tea'),
    'UTF-8': `\uFEFF${user('UTF-8', 'thé', 'a.xmi#kettle')}`,
  })) {
    it(`edits a file that holds ${what}`, async () => {
      await start(content);
      assert.ok((await rename()).changes[editor.uri('b.xmi')]);
    });
  }

  it('edits the file once it is open', async () => {
    await start(latin('thé'));
    editor.open('b.xmi', user('ISO-8859-1', 'thé', 'a.xmi#kettle'));
    assert.ok((await rename()).changes[editor.uri('b.xmi')]);
  });

  it('follows no move, and gives the command', async () => {
    await start(latin('thé'));
    const files = [{ oldUri: editor.uri('a.xmi'), newUri: editor.uri('my store.xmi') }];
    assert.equal(await editor.request('workspace/willRenameFiles', { files }), null);
    const { params } = await editor.until(() => editor.received.find(({ method }) => /showMessage/.test(method)));
    assert.match(params.message, /emf-language-server move a.xmi "my store.xmi"$/);
  });

  it('disables a quick fix that reaches such a file', async () => {
    const lost = 'old/a.xmi#kettle';
    await start(latin('thé', lost), { 'c.xmi': user('UTF-8', 'c', lost) });
    editor.open('c.xmi', user('UTF-8', 'c', lost));
    const at = { line: 2, character: 38 };
    const context = { diagnostics: [], only: ['quickfix'] };
    const [here, everywhere] = await editor.ask('codeAction', 'c.xmi', { range: { start: at, end: at }, context });
    assert.ok(here.edit && !everywhere.edit);
    assert.match(everywhere.disabled.reason, /b.xmi is stored as ISO-8859-1.*check --fix$/);
  });
});
