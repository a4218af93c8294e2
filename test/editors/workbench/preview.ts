import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bpmn, ZOO } from '../../render/support.js';
import { eventually, type Workbench } from './workbench.js';

const MARKUP = '<img src=x onerror=alert(1)>';

export function testPreviewIn(editor: Workbench, workspaceOf: () => string) {
  /** The page lies two frames deep. */
  const inPage = (selector: string) =>
    editor.page.frameLocator('iframe.webview').frameLocator('#active-frame').locator(selector);
  const text = (content: string) => inPage('svg text').getByText(content, { exact: true });

  async function preview(file: string, content: string) {
    writeFileSync(join(workspaceOf(), file), content);
    await editor.closeAll();
    await editor.page.locator('iframe.webview').waitFor({ state: 'detached' });
    await editor.open(file);
    await editor.command('EMF: Open Preview');
    await inPage('#sheet svg').waitFor();
  }

  describe('the preview', () => {
    after(() => editor.closeAll());

    it('leads from a class to its text, and follows an edit', async () => {
      await preview('zoo.ecore', ZOO);
      await text('Lion').click();
      await editor.cursor(3, 1).waitFor();
      await editor.goTo(3, ZOO.split('\n')[2].indexOf('Lion') + 1);
      await editor.page.keyboard.type('Sea');
      await text('SeaLion').waitFor();
      await editor.saveAllUntil(() => assert.match(readFileSync(join(workspaceOf(), 'zoo.ecore'), 'utf8'), /SeaLion/));
    });

    it('zooms, pans, and turns dark with the theme', async () => {
      // It stands in the middle, so it stays in view however small the panel is.
      const place = () => text('Animal').boundingBox();
      const fitted = await place();
      await inPage('button[value="+"]').click();
      const zoomed = await place();
      assert.equal(Math.round((zoomed.width / fitted.width) * 4), 5);
      const { mouse } = editor.page;
      await mouse.move(zoomed.x, zoomed.y);
      await mouse.down();
      await mouse.move(zoomed.x + 40, zoomed.y, { steps: 4 });
      await mouse.up();
      await eventually(async () => assert.equal(Math.round((await place()).x - zoomed.x), 40));

      const filter = () => inPage('#sheet').evaluate((sheet) => getComputedStyle(sheet).filter);
      for (const [theme, expected] of [
        ['Light', /^none$/],
        ['Dark', /invert/],
      ]) {
        await editor.command('Color Theme');
        await editor.choice(`${theme} (`).click();
        await eventually(async () => assert.match(await filter(), expected));
      }
    });

    it("offers each diagram, shows a model's markup as text, and runs no other script", async () => {
      await preview('day.bpmn', bpmn().replace('Sunrise', MARKUP.replace('<', '&lt;')));
      await text('Feed').waitFor();
      await inPage('#picker').selectOption({ label: MARKUP });
      await text('Feed').waitFor({ state: 'detached' });
      await text('Dawn').waitFor();
      assert.equal(await inPage('img').count(), 0);
      const hasRun = await inPage('body').evaluate((body) => {
        body.append(Object.assign(document.createElement('script'), { textContent: 'document.body.id = "run"' }));
        return body.id === 'run';
      });
      assert.equal(hasRun, false);
    });
  });
}
