import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { assertGramsBecameMass, CLIENTS, copyOfSample, ROOT, succeed } from '../../support/sample.js';
import { Theia } from '../theia/theia.js';
import { VSCode } from '../vscode/vscode.js';
import type { Workbench } from './workbench.js';
import { testPreviewIn } from './preview.js';

const ROVER = 'rover/model/rover.xmi';
const METAMODEL = 'catalog/model/machines.ecore';

/** The tests share one editor and one workspace, so those that change the sample come last. */
function testExtensionIn(editor: Workbench) {
  const { parts } = editor;
  let workspace: string;

  /** Puts the cursor at the start of `text`, in the open editor of the file at `path`. */
  async function goTo(path: string, text: string) {
    const lines = readFileSync(path, 'utf8').split('\n');
    const line = lines.findIndex((each) => each.includes(text));
    await editor.goTo(line + 1, lines[line].indexOf(text) + 1);
  }

  async function openAt(file: string, text: string) {
    await editor.open(basename(file));
    await goTo(join(workspace, file), text);
  }

  const read = (file: string) => readFileSync(join(workspace, file), 'utf8');
  const assertSaved = (file: string, expected: string) => editor.saveAllUntil(() => assert.equal(read(file), expected));

  before(async function () {
    this.timeout(30 * 60_000);
    workspace = copyOfSample();
    await editor.start(workspace, join(CLIENTS, 'vscode/emf-models.vsix'));
    await editor.open('rover.xmi');
    await editor.find('.squiggly-error').waitFor();
  });

  afterEach(async function () {
    if (this.currentTest?.state !== 'failed') return;
    const path = join(tmpdir(), `${this.currentTest.fullTitle().replace(/\W+/g, '-')}.png`);
    await editor.page.screenshot({ path });
    console.log(`${editor.name} looked like this: ${path}`);
  });

  after(() => editor.stop());

  it('lists the broken href, and only that, among the problems', async () => {
    await editor.find(parts.problemCount).click();
    await editor.find(parts.problem, 'supliers.xmi').waitFor();
    assert.equal(await editor.page.locator(parts.problem).count(), 1);
  });

  it('jumps into a jar and onward', async () => {
    await openAt(ROVER, 'D8ur4Q');
    await editor.press('F12');
    await editor.tab('alloys.xmi').waitFor();
    await editor.cursor(4, 3).waitFor();
    await editor.line('name="Duralumin"').waitFor();
    await goTo(join(CLIENTS, 'jar-sources/model/alloys.xmi'), 'mA13lw');
    await editor.until(editor.tab('metals.xmi'), () => editor.press('F12'));
    await editor.cursor(5, 3).waitFor();
  });

  it('names the targets of IDs in hints and in a hover', async () => {
    await openAt(ROVER, 't9RqEw');
    await editor.line('Lumen Optics').waitFor();
    await editor.until(editor.find('.monaco-hover', 'Torque Works'), () => editor.press('Control+k', 'Control+i'));
  });

  it('completes a reference by its name', async () => {
    await openAt(ROVER, '_x3Gm9A" to=');
    await editor.press(...Array(7).fill('Delete'));
    const row = editor.find('.suggest-widget .monaco-list-row', 'Left wheel');
    await editor.until(row, () => editor.press('Escape', 'Control+Space'));
    await row.click();
    await editor.line('from="_w8Lc2g').waitFor();
    await editor.command('Revert File');
    await editor.line('from="_x3Gm9A').waitFor();
  });

  it('shows the references of a code lens', async () => {
    await editor.open('suppliers.xmi');
    await editor.find('.codelens-decoration a', '1 reference').click();
    await editor.find('.peekview-widget', 'rover.xmi').waitFor();
  });

  it('knows a model with an extension of its own by its content', async () => {
    writeFileSync(join(workspace, 'spare.catalog'), readFileSync(join(workspace, 'shared/suppliers.xmi')));
    await editor.open('spare.catalog');
    await editor.find(parts.language, 'EMF Model').waitFor();
  });

  it('helps in an empty file whose extension the workspace uses for models', async () => {
    writeFileSync(join(workspace, 'blank.catalog'), '');
    await editor.open('blank.catalog');
    await editor.find(parts.language, 'EMF Model').waitFor();
    const row = editor.find('.suggest-widget .monaco-list-row', 'Catalog');
    await editor.until(row, () => editor.press('Escape', 'Control+Space'));
    await editor.closeAll();
    rmSync(join(workspace, 'blank.catalog'));
  });

  it('formats a model', async () => {
    writeFileSync(
      join(workspace, 'untidy.xmi'),
      read('shared/suppliers.xmi').replace('" city="Jena', '"   city="Jena'),
    );
    await editor.open('untidy.xmi');
    await editor.until(editor.line('Optics" city="Jena'), () => editor.command('Format Document'));
    await editor.saveAllUntil(() => assert.match(read('untidy.xmi'), /Optics" city="Jena/));
    await editor.closeAll();
    rmSync(join(workspace, 'untidy.xmi'));
  });

  // This Theia has no language for XML.
  if (editor instanceof VSCode) {
    it('is no formatter for other XML', async () => {
      writeFileSync(join(workspace, 'pom.xml'), '<project/>\n');
      await editor.open('pom.xml');
      await editor.command('Format Document');
      await editor.find('.monaco-dialog-box, .notification-list-item', "no formatter for 'xml' files").waitFor();
      await editor.press('Escape');
    });
  }

  it('does not take an ID for a colour', async () => {
    const text = readFileSync(join(workspace, ROVER), 'utf8').replaceAll('_x3Gm9A', '48e1ffc3-ec3a');
    writeFileSync(join(workspace, 'rover/model/hex.xmi'), text.replace('from="48', 'from="#48'));
    await openAt('rover/model/hex.xmi', 'e1ffc3-ec3a" to=');
    await editor.until(editor.find('.monaco-hover', 'Camera'), () => editor.press('Control+k', 'Control+i'));
    assert.equal(await editor.page.locator('.colorpicker-color-decoration').count(), 0);
    rmSync(join(workspace, 'rover/model/hex.xmi'));
    await editor.closeAll();
  });

  it("tells the server's version in the status bar", async () => {
    const item = editor.find(parts.serverStatus);
    await editor.until(editor.find(parts.statusHover, 'emf-language-server 0'), async () => {
      await editor.page.mouse.move(0, 0);
      await item.hover();
    });
  });

  it('edits a multi-line value in a tab of its own', async () => {
    writeFileSync(join(workspace, 'code.xmi'), read('shared/suppliers.xmi').replace('"Jena', '"one&#xA;two'));
    await openAt('code.xmi', 'two"');
    await editor.until(editor.tab('city.txt'), () => editor.command('EMF: Edit This Value'));
    await editor.find('.monaco-editor.focused .view-line', 'two').waitFor();
    await editor.page.keyboard.type('1 & ');
    await editor.saveAllUntil(() => assert.match(read('code.xmi'), /city="1 &amp; one&#xA;two"/));
    await editor.closeAll();
    rmSync(join(workspace, 'code.xmi'));
  });

  it('adds a child of a chosen class', async () => {
    await openAt(METAMODEL, 'name="Motor"');
    await editor.until(editor.find('.action-widget .monaco-list-row, .lm-Menu-item', 'New child'), () =>
      editor.press('Escape', 'Control+Period'),
    );
    await editor.find('.action-widget .monaco-list-row, .lm-Menu-item', 'New child').click({ force: true });
    if (await editor.find('.action-widget').isVisible()) await editor.press('Enter');
    await editor.choice('EOperation in eOperations').click();
    await editor.line('name="newOperation"').waitFor();
    await editor.command('Revert File');
    await editor.line('name="newOperation"').waitFor({ state: 'detached' });
  });

  it('checks the closed files of the workspace', async () => {
    await editor.closeAll();
    await editor.command('EMF: Check Workspace');
    await editor.find(parts.notification, 'Problems lists').waitFor();
    // The click also closes a list that is open and not filled yet, so it may be needed twice.
    await editor.until(editor.find(parts.problem, 'supliers.xmi'), async () => {
      if (!(await editor.find(parts.problem).isVisible())) await editor.find(parts.problemCount).click();
    });
  });

  it('renames a feature across files', async () => {
    await openAt(METAMODEL, 'grams"');
    await editor.renameSymbol('mass');
    await editor.line('name="mass"').waitFor();
    await editor.open('rover.xmi');
    await editor.line('mass="310"').waitFor();
    await editor.saveAllUntil(() => assertGramsBecameMass(workspace));
  });

  it('renames a class across files', async () => {
    const [metamodel, rover] = [METAMODEL, ROVER].map(read);
    await openAt(METAMODEL, 'Motor"');
    await editor.renameSymbol('Drive');
    await editor.line('name="Drive"').waitFor();
    await assertSaved(METAMODEL, metamodel.replace('name="Motor"', 'name="Drive"'));
    await assertSaved(ROVER, rover.replaceAll('m:Motor', 'm:Drive'));
  });

  it('mends the hrefs to a file that is renamed in the tree', async () => {
    const rover = read(ROVER);
    await editor.closeAll();
    await editor.renameInTree('shared/suppliers.xmi', 'vendors.xmi');
    await assertSaved(ROVER, rover.replaceAll('/suppliers.xmi', '/vendors.xmi'));
  });

  it('generates from a metamodel', async () => {
    await editor.open('machines.ecore');
    await editor.command('EMF: Generate from Metamodel');
    await editor.choice('typescript').click();
    await editor.find(parts.notification, 'catalog/generated/typescript').waitFor();
    assert.notDeepEqual(readdirSync(join(workspace, 'catalog/generated/typescript')), []);
  });

  testPreviewIn(editor, () => workspace);

  // This leaves an untitled tab, which cannot be saved or closed without a dialog. Suites run after single tests.
  describe('at last', () => {
    it('shows a class graph, after a restart of the server', async () => {
      await editor.open('machines.ecore');
      await editor.command('EMF: Restart Server');
      await editor.command('EMF: Show Class Graph');
      await editor.choice('Mermaid').click();
      await editor.line('classDiagram').waitFor();
    });
  });
}

describe('The packaged extension', () => {
  before(function () {
    this.timeout(30 * 60_000);
    succeed('npm', ['run', 'vsix'], ROOT);
  });

  for (const editor of [new Theia(), new VSCode()]) describe(`in ${editor.name}`, () => testExtensionIn(editor));
});
