import assert from 'node:assert/strict';
import { startAuthor } from '../support/authoring.js';
import { parseFixture, XMI } from '../support/fixture.js';
import { SHOP, SHOP_ECORE } from '../support/models.js';

const CHART = `<u:Chart ${XMI} xmlns:u="urn:u" specification="in event go&#xD;&#xA;var x &lt; 3">
  <states xmi:id="_idle" name="Idle"><outgoing xmi:id="_go" target="_busy"/></states>
  <states xmi:id="_busy" name="Busy" incoming="_go"><body>first
second</body></states>
</u:Chart>`;
const FILES = {
  ...parseFixture(SHOP_ECORE).files,
  'chart.xmi': CHART,
  'a.notation': `<u:View ${XMI} xmlns:u="urn:u"><element href="chart.xmi#_busy"/></u:View>`,
  'broken.xmi': `<shop:Shop ${SHOP}><featured xsi:type="shop:Pot" href="gone.xmi#x"/></shop:Shop>`,
};

describe('reading a model in an editor', () => {
  let author, editor;
  beforeEach(async () => ({ editor } = author = await startAuthor(FILES)));
  afterEach(() => editor.stop());

  const at = (text, file = 'chart.xmi') => ({ position: author.positionOf(file, text) });
  const hover = async (text, file = 'chart.xmi') => (await editor.ask('hover', file, at(text, file))).contents.value;
  const run = (command, more = {}) =>
    editor.request('workspace/executeCommand', { command, arguments: [{ uri: editor.uri('chart.xmi'), ...more }] });

  it('shows a multi-line value decoded, and repeats no diagnostic', async () => {
    assert.equal(await hover('event go'), 'specification\n\nin event go\nvar x < 3');
    assert.equal(await hover('second'), 'body\n\nfirst\nsecond');
    assert.doesNotMatch(await hover('one.xmi#x', 'broken.xmi'), /There is no file/);
    assert.match(await hover('one.xmi#x', 'broken.xmi'), /^Not resolved\.\n/);
  });

  it('names the far end in a hint, lists diagrams last, and has no lens that counts nothing', async () => {
    const range = { start: at('<u:Chart').position, end: at('</u:Chart').position };
    const hints = await editor.ask('inlayHint', 'chart.xmi', { range });
    assert.deepEqual(
      hints.map(({ label }) => label),
      ['Busy', '← Idle'],
    );
    const found = await editor.ask('references', 'chart.xmi', { ...at('states xmi:id="_busy'), context: {} });
    assert.deepEqual(
      found.map(({ uri }) => uri),
      [editor.uri('chart.xmi'), editor.uri('a.notation')],
    );
    assert.deepEqual(
      (await editor.ask('codeLens', 'chart.xmi')).map(({ range }) => range.start.line),
      [2],
    );
  });

  it('writes a value back escaped, with its own line ends, unless it has changed meanwhile', async () => {
    const [value, body] = [await run('emf.readValue', at('event go')), await run('emf.readValue', at('second'))];
    await run('emf.writeValue', { value, text: 'a & "b"\nc' });
    await run('emf.writeValue', { value: body, text: 'x < y\n' });
    const expected = CHART.replace(/in event.*3/, () => 'a &amp; &quot;b&quot;&#xD;&#xA;c').replace(
      'first\nsecond',
      'x &lt; y\n',
    );
    assert.equal(author.read('chart.xmi'), expected);
    await assert.rejects(run('emf.writeValue', { value, text: 'late' }), /has changed since it was opened/);
    await assert.rejects(run('emf.writeValue', { value: { ...body, text: 'x < y\n' }, text: '\0' }), /cannot hold/);
    await assert.rejects(run('emf.readValue', at('Idle')), /Put the cursor/);
    assert.equal(author.read('chart.xmi'), expected);
  });

  it('publishes the problems of closed files when asked to check the workspace', async () => {
    const { filesWithProblems } = await run('emf.check');
    await editor.untilCodes('broken.xmi', ['missing-document']);
    assert.equal(filesWithProblems, [...editor.diagnostics.values()].filter(({ length }) => length > 0).length);
  });
});
