import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { tempFolder } from '../../support/temp-folder.js';
import { Workbench } from '../workbench/workbench.js';
import { builtTheia } from './build.js';

export class Theia extends Workbench {
  readonly name = 'Theia';
  readonly parts = {
    activeTab: '#theia-main-content-panel .lm-TabBar-tab.lm-mod-current',
    unsavedTab: '.lm-TabBar-tab.theia-mod-dirty',
    cursor: '#status-bar-editor-status-cursor-position',
    language: '#status-bar-editor-status-language',
    problemCount: '#status-bar-problem-marker-status',
    problem: '#problems .markerNode',
    notification: '.theia-notification-message',
    serverStatus: '#theia-statusBar [id*="emfModels.status"]',
    statusHover: '.theia-hover',
  };

  async start(workspace: string, vsix: string) {
    const app = builtTheia();
    const home = tempFolder({ 'config/extensions/emf-models.vsix': readFileSync(vsix) });
    const env = { ...process.env, HOME: home, TMPDIR: home, THEIA_CONFIG_DIR: join(home, 'config') };
    // By default each web view gets a host name of its own.
    Object.assign(env, { THEIA_WEBVIEW_EXTERNAL_ENDPOINT: '{{hostname}}' });
    await this.launch(app, [join(app, 'lib/backend/main.js'), workspace, '--hostname=127.0.0.1', '--port=0'], env);
    await this.page.locator('#theia-app-shell').waitFor();
    await this.page.locator('.theia-preload').waitFor({ state: 'detached' });
  }

  closeAll() {
    return this.command('Close All Tabs in Main Area');
  }

  async renameInTree(path: string, newName: string) {
    const node = (name: string) => this.find('#files .theia-TreeNode', name);
    if (!(await this.find('#files').isVisible())) await this.find('#shell-tab-explorer-view-container').click();
    for (const folder of dirname(path).split('/')) {
      await node(folder).waitFor();
      if (await node(folder).locator('.theia-mod-collapsed').count()) await node(folder).click();
    }
    await this.until(this.find('.dialogContent input'), async () => {
      await node(basename(path)).click({ button: 'right' });
      await this.find('.lm-Menu-item', 'Rename').click();
    });
    await this.find('.dialogContent input').fill(newName);
    await this.find('.dialogControl .theia-button.main').click();
    await node(newName).waitFor();
  }
}
