import assert from 'node:assert/strict';
import { snippetOf } from '../../server/src/lsp/requests/completion.js';
import { shop } from '../features/completion/support.js';
import { Editor } from '../support/editor.js';
import { fixture, XMI } from '../support/fixture.js';
import { SHOP } from '../support/models.js';

const SOURCE = shop(
  `<items xsi:type="shop:Tea" xmi:id="_t" name="Sencha" related="_t"/>
<featured xsi:type="shop:Pot" href="b.xmi#_p"/>
<`,
  `//- b.xmi\n<shop:Pot ${SHOP} xmi:id="_p" name="Kyusu"/>`,
);
const DEPTH = 9999;
const DEEP = `<a ${XMI}>${'<b>'.repeat(DEPTH)}${'</b>'.repeat(DEPTH)}</a>`;
const ON_REFERENCE = { position: { line: 1, character: 63 } };
const ON_NEW_TAG = { position: { line: 3, character: 1 } };
const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };

const RICH = {
  workspace: { inlayHint: { refreshSupport: true } },
  experimental: { commands: ['editor.action.triggerSuggest'] },
  textDocument: {
    hover: { contentFormat: ['markdown', 'plaintext'] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [4, 5, 19] } },
    foldingRange: { lineFoldingOnly: true },
    typeDefinition: { linkSupport: true },
    semanticTokens: { tokenTypes: ['variable'], tokenModifiers: ['declaration'], formats: ['relative'], requests: {} },
    completion: { completionItem: { snippetSupport: true, documentationFormat: ['markdown'] } },
  },
};

function withEditor(capabilities, body) {
  const context = {};
  before(async () => {
    context.editor = await Editor.start(fixture(SOURCE, { 'deep.xmi': DEEP }).root, capabilities);
    context.editor.open('a.xmi');
  });
  after(() => context.editor.stop());
  body((method, params = {}, file = 'a.xmi') => context.editor.ask(method, file, params), context);
}

describe('reading and typing in a rich client', () =>
  withEditor(RICH, (ask, context) => {
    it('gets Markdown, a tree of symbols, folds by line and links', async () => {
      const { contents } = await ask('hover', ON_REFERENCE);
      assert.deepEqual([contents.kind, contents.value.split('\n')[0]], ['markdown', '**Sencha** `Tea`']);
      const [root] = await ask('documentSymbol');
      assert.deepEqual([root.name, root.kind, root.children[0].name], ['Shop', 19, 'Sencha']);
      assert.deepEqual(await ask('foldingRange'), [{ startLine: 0, endLine: 3 }]);
      assert.equal((await ask('typeDefinition', ON_REFERENCE))[0].targetUri, context.editor.uri('shop.ecore'));
      assert.equal((await ask('documentLink'))[0].target, context.editor.uri('b.xmi'));
      assert.equal((await ask('linkedEditingRange', { position: { line: 0, character: 2 } })).ranges[1].start.line, 4);
    });

    it('gets only the token types that it knows', async () => {
      assert.deepEqual(context.editor.capabilities.semanticTokensProvider.legend.tokenTypes, ['variable']);
      const data = [1, 35, 2, 0, 1, 0, 27, 2, 0, 0, 1, 42, 2, 0, 0];
      assert.deepEqual(await ask('semanticTokens/full'), { data });
      assert.deepEqual(await ask('semanticTokens/range', { range }), { data });
    });

    it('gets snippets, and documentation on demand', async () => {
      const [item] = (await ask('completion', ON_NEW_TAG)).items;
      assert.equal(item.textEdit.newText, 'items xsi:type="${1}"${2}/>');
      assert.deepEqual([item.insertTextFormat, item.command.command], [2, 'editor.action.triggerSuggest']);
      const { documentation } = await context.editor.request('completionItem/resolve', item);
      assert.match(documentation.value, /^```text\ncontainment Shop\.items/);
      const stale = { ...item, data: { ...item.data, element: 9999 } };
      assert.equal((await context.editor.request('completionItem/resolve', stale)).documentation, undefined);
    });

    it('gets a root for a new file of any name', async () => {
      context.editor.open('new.shop', '');
      const { items } = await ask('completion', { position: range.start }, 'new.shop');
      assert.equal(items[0].label, 'shop:Shop');
    });

    it('gets answers for a document that is 10,000 deep', async () => {
      let count = 0;
      for (const pending = await ask('documentSymbol', {}, 'deep.xmi'); pending.length > 0; count++) {
        pending.push(...(pending.pop().children ?? []));
      }
      assert.equal(count, DEPTH + 1);
      const character = DEEP.indexOf('</b>') - 2;
      const [{ range }] = await ask('selectionRange', { positions: [{ line: 0, character }] }, 'deep.xmi');
      assert.deepEqual([range.start.character, range.end.character], [character, character + 1]);
    });

    it('is told to fetch hints again when a target is renamed', async () => {
      const { editor } = context;
      const labels = async () => (await ask('inlayHint', { range })).map(({ label }) => label);
      assert.deepEqual(await labels(), ['Sencha', 'Kyusu']);
      editor.received.length = 0;
      editor.open('b.xmi', `<shop:Pot ${SHOP} xmi:id="_p" name="Tetsubin"/>`);
      await editor.until(() => editor.received.some(({ method }) => method === 'workspace/inlayHint/refresh'));
      assert.deepEqual(await labels(), ['Sencha', 'Tetsubin']);
    });
  }));

describe('reading and typing in a client that advertises nothing', () =>
  withEditor({}, (ask, context) => {
    it('gets plain text, flat symbols and locations', async () => {
      const { contents } = await ask('hover', ON_REFERENCE);
      assert.deepEqual([contents.kind, contents.value.split('\n')[0]], ['plaintext', 'Sencha Tea']);
      const symbols = await ask('documentSymbol');
      assert.deepEqual(
        symbols.map(({ name, kind, containerName }) => [name, kind, containerName]),
        [
          ['Shop', 13, undefined],
          ['Sencha', 13, 'Shop'],
        ],
      );
      assert.equal((await ask('typeDefinition', ON_REFERENCE))[0].uri, context.editor.uri('shop.ecore'));
    });

    it('gets no snippets and no commands', async () => {
      const [item] = (await ask('completion', ON_NEW_TAG)).items;
      assert.deepEqual(
        [item.textEdit.newText, item.insertTextFormat, item.command],
        ['items xsi:type=""/>', undefined, undefined],
      );
    });
  }));

describe('snippets', () => {
  it("keep a model's text as text", () => {
    assert.equal(snippetOf(['a$1\\', '${x}']), 'a\\$1\\\\${1}\\${x\\}');
  });
});
