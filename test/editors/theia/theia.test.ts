import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { assertGramsBecameMass, CLIENTS, copyOfSample, ROOT, succeed } from '../../support/sample.js';
import { Theia } from './theia.js';

const ROVER = 'rover/model/rover.xmi';

describe('Theia with the packaged extension', () => {
  const theia = new Theia();
  let workspace: string;

  /** Puts the cursor at the start of `text`, in the open editor of the file at `path`. */
  async function goTo(path: string, text: string) {
    const lines = readFileSync(path, 'utf8').split('\n');
    const line = lines.findIndex((each) => each.includes(text));
    await theia.goTo(line + 1, lines[line].indexOf(text) + 1);
  }

  async function openAt(file: string, text: string) {
    await theia.open(basename(file));
    await goTo(join(workspace, file), text);
  }

  before(async function () {
    this.timeout(30 * 60_000);
    succeed('npm', ['run', 'vsix'], ROOT);
    workspace = copyOfSample();
    await theia.start(workspace, join(CLIENTS, 'vscode/emf-models.vsix'));
    await theia.open('rover.xmi');
    await theia.find('.squiggly-error').waitFor();
  });

  afterEach(async function () {
    if (this.currentTest?.state !== 'failed') return;
    const path = join(tmpdir(), `theia-${this.currentTest.title.replace(/\W+/g, '-')}.png`);
    await theia.page.screenshot({ path });
    console.log(`Theia looked like this: ${path}`);
  });

  after(() => theia.stop());

  it('lists the broken href, and only that, among the problems', async () => {
    await theia.find('#status-bar-problem-marker-status').click();
    await theia.find('#problems .markerNode', 'supliers.xmi').waitFor();
    assert.equal(await theia.page.locator('#problems .markerNode').count(), 1);
  });

  it('jumps into a jar and onward', async () => {
    await openAt(ROVER, 'D8ur4Q');
    await theia.press('F12');
    await theia.tab('alloys.xmi').waitFor();
    await theia.cursor(4, 3).waitFor();
    await theia.line('name="Duralumin"').waitFor();
    await goTo(join(CLIENTS, 'jar-sources/model/alloys.xmi'), 'mA13lw');
    await theia.until(theia.tab('metals.xmi'), () => theia.press('F12'));
    await theia.cursor(5, 3).waitFor();
  });

  it('names the targets of IDs in hints and in a hover', async () => {
    await openAt(ROVER, 't9RqEw');
    await theia.line('Lumen Optics').waitFor();
    await theia.until(theia.find('.monaco-hover', 'Torque Works'), () => theia.press('Control+k', 'Control+i'));
  });

  it('completes a reference by its name', async () => {
    await openAt(ROVER, '_x3Gm9A" to=');
    await theia.press(...Array(7).fill('Delete'));
    const row = theia.find('.suggest-widget .monaco-list-row', 'Left wheel');
    await theia.until(row, () => theia.press('Escape', 'Control+Space'));
    await row.click();
    await theia.line('from="_w8Lc2g').waitFor();
    await theia.command('Revert File');
    await theia.line('from="_x3Gm9A').waitFor();
  });

  it('shows the references of a code lens', async () => {
    await theia.open('suppliers.xmi');
    await theia.find('.codelens-decoration a', '1 reference').click();
    await theia.find('.peekview-widget', 'rover.xmi').waitFor();
  });

  it('knows a model with an extension of its own by its content', async () => {
    writeFileSync(join(workspace, 'spare.catalog'), readFileSync(join(workspace, 'shared/suppliers.xmi')));
    await theia.open('spare.catalog');
    await theia.find('#status-bar-editor-status-language', 'EMF Model').waitFor();
  });

  it('does not take an ID for a colour', async () => {
    const text = readFileSync(join(workspace, ROVER), 'utf8').replaceAll('_x3Gm9A', '48e1ffc3-ec3a');
    writeFileSync(join(workspace, 'rover/model/hex.xmi'), text.replace('from="48', 'from="#48'));
    await openAt('rover/model/hex.xmi', 'e1ffc3-ec3a" to=');
    await theia.until(theia.find('.monaco-hover', 'Camera'), () => theia.press('Control+k', 'Control+i'));
    assert.equal(await theia.page.locator('.colorpicker-color-decoration').count(), 0);
    rmSync(join(workspace, 'rover/model/hex.xmi'));
    await theia.command('Close All Tabs in Main Area');
  });

  it("tells the server's version in the status bar", async () => {
    const item = theia.find('#theia-statusBar [id*="emfModels.status"]');
    await theia.until(theia.find('.theia-hover', 'emf-language-server 0'), async () => {
      await theia.page.mouse.move(0, 0);
      await item.hover();
    });
  });

  it('renames a feature across files', async () => {
    await openAt('catalog/model/machines.ecore', 'grams"');
    await theia.until(theia.find('.rename-box input'), () => theia.press('F2'));
    await theia.find('.rename-box input').fill('mass');
    await theia.press('Enter');
    await theia.line('name="mass"').waitFor();
    await theia.open('rover.xmi');
    await theia.line('mass="310"').waitFor();
    await theia.command('Save All');
    await theia.find('.lm-TabBar-tab.theia-mod-dirty').waitFor({ state: 'detached' });
    assertGramsBecameMass(workspace);
  });

  it('generates from a metamodel', async () => {
    await theia.open('machines.ecore');
    await theia.command('EMF: Generate from Metamodel');
    await theia.pick('typescript');
    await theia.find('.theia-notification-message', 'catalog/generated/typescript').waitFor();
    assert.notDeepEqual(readdirSync(join(workspace, 'catalog/generated/typescript')), []);
  });

  it('shows a class graph, after a restart of the server', async () => {
    await theia.open('machines.ecore');
    await theia.command('EMF: Restart Server');
    await theia.command('EMF: Show Class Graph');
    await theia.pick('Mermaid');
    await theia.line('classDiagram').waitFor();
  });
});
