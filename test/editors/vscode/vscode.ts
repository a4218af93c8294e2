import { basename, join } from 'node:path';
import { succeed } from '../../support/sample.js';
import { tempFolder } from '../../support/temp-folder.js';
import { Workbench } from '../workbench/workbench.js';
import { builtCodeServer } from './build.js';

const SETTINGS = {
  'files.autoSave': 'off',
  'workbench.startupEditor': 'none',
  'workbench.editor.enablePreview': false,
};
const SERVING = [
  ...['--bind-addr', '127.0.0.1:0', '--auth', 'none'],
  ...['--disable-telemetry', '--disable-update-check', '--disable-workspace-trust', '--disable-proxy'],
];

/** VS Code, as code-server runs it. */
export class VSCode extends Workbench {
  readonly name = 'VS Code';
  readonly parts = {
    activeTab: '.editor-group-container.active .tab.active',
    unsavedTab: '.tab.dirty',
    cursor: '[id="status.editor.selection"]',
    language: '[id="status.editor.mode"]',
    problemCount: '[id="status.problems"]',
    problem: '.markers-panel .marker-message-details-container',
    notification: '.notification-list-item-message',
    serverStatus: '.statusbar-item[id*="emfModels.status"]',
    statusHover: '.workbench-hover',
  };

  async start(workspace: string, vsix: string) {
    const app = builtCodeServer();
    const home = tempFolder({ 'data/User/settings.json': JSON.stringify(SETTINGS) });
    const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, EXTENSIONS_GALLERY: '{}' };
    const program = [
      join(app, 'node_modules/code-server/out/node/entry.js'),
      ...['--config', join(home, 'config.yaml'), '--user-data-dir', join(home, 'data')],
    ];
    succeed(process.execPath, [...program, '--install-extension', vsix], app, env);
    await this.launch(app, [...program, ...SERVING, workspace], env);
    await this.find('.explorer-folders-view .monaco-list-row').waitFor();
  }

  closeAll() {
    return this.command('View: Close All Editors');
  }

  async renameInTree(path: string, newName: string) {
    const oldName = basename(path);
    const input = this.find('.explorer-folders-view input');
    await this.until(input, async () => {
      await this.open(oldName);
      await this.command('Reveal Active File in Explorer View');
      await this.find('.explorer-folders-view .monaco-list:focus .monaco-list-row.focused', oldName).waitFor();
      await this.press('F2');
    });
    await input.fill(newName);
    await this.press('Enter');
    // It asks whether the extension may make its changes.
    await this.find('.monaco-dialog-box .monaco-button', 'OK').click();
    await this.find('.explorer-folders-view .monaco-list-row', newName).waitFor();
  }
}
