// Starts Theia on loopback with the packaged extension, and drives it in Chromium as a user would.
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { tempFolder } from '../../support/temp-folder.js';
import { builtTheia } from './build.js';

const PATIENCE_MS = 90_000;
/** How long one try may take, of an action that Theia drops when it comes too early. */
const TRY_MS = 5000;

/** Monaco draws spaces as no-break spaces. */
function pattern(text: string): RegExp {
  return new RegExp(text.replace(/[^\w ]/g, '\\$&').replaceAll(' ', '\\s'));
}

function addressOf(backend: ChildProcess): Promise<string> {
  let log = '';
  return new Promise((resolve, reject) => {
    for (const stream of [backend.stdout!, backend.stderr!]) {
      stream.on('data', (data) => {
        log += data;
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\D/.exec(log)?.[1];
        if (address) resolve(address);
      });
    }
    backend.once('exit', () => reject(new Error(`Theia ended before it listened:\n${log}`)));
  });
}

export class Theia {
  /** Playwright's; its types are installed only with Theia. */
  page;
  #browser;
  #backend?: ChildProcess;

  async start(workspace: string, vsix: string, viewport = { width: 1400, height: 900 }) {
    const app = builtTheia();
    const home = tempFolder({ 'config/extensions/emf-models.vsix': readFileSync(vsix) });
    const options = ['--hostname=127.0.0.1', '--port=0'];
    this.#backend = spawn(process.execPath, [join(app, 'lib/backend/main.js'), workspace, ...options], {
      cwd: app,
      // A group of its own, so that its children end with it.
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
      env: { ...process.env, HOME: home, TMPDIR: home, THEIA_CONFIG_DIR: join(home, 'config') },
    });
    const address = await addressOf(this.#backend);

    const { chromium } = createRequire(join(app, 'package.json'))('playwright-core');
    this.#browser = await chromium.launch({
      executablePath: process.env.EMF_TEST_CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
      args: ['--disable-gpu', '--disable-background-networking', '--disable-component-update'],
    });
    this.page = await this.#browser.newPage({ viewport, colorScheme: 'dark' });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.route(
      (url: URL) => url.hostname !== '127.0.0.1',
      (route) => route.abort(),
    );
    await this.page.goto(address);
    await this.page.locator('#theia-app-shell').waitFor();
    await this.page.locator('.theia-preload').waitFor({ state: 'detached' });
  }

  async stop() {
    await this.#browser?.close();
    const backend = this.#backend;
    if (!backend?.pid || backend.exitCode !== null || backend.signalCode !== null) return;
    const ended = once(backend, 'exit');
    process.kill(-backend.pid, 'SIGKILL');
    await ended;
  }

  find(selector: string, text = '') {
    return this.page
      .locator(`${selector} >> visible=true`)
      .filter({ hasText: pattern(text) })
      .first();
  }

  /** Repeats an action that changes nothing, until it brings up what is expected. */
  async until(expected, act: () => Promise<unknown>) {
    const deadline = Date.now() + PATIENCE_MS;
    for (let timeout = TRY_MS; ; timeout *= 2) {
      await act();
      try {
        return await expected.waitFor({ timeout });
      } catch (error) {
        if (Date.now() > deadline) throw error;
      }
    }
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Chooses the row that shows `label` from the quick pick that is open. */
  async pick(label: string) {
    await this.find('.quick-input-list .monaco-list-row', label).click();
  }

  async #quickOpen(typed: string, label: string) {
    await this.until(this.find('.quick-input-list .monaco-list-row', label), async () => {
      await this.until(this.find('.quick-input-widget input'), () => this.press('Escape', 'Control+p'));
      await this.find('.quick-input-widget input').fill(typed);
    });
    await this.pick(label);
  }

  async open(name: string) {
    await this.#quickOpen(name, name);
    await this.tab(name).waitFor();
    await this.find('.monaco-editor.focused .view-line').waitFor();
  }

  async command(title: string) {
    await this.#quickOpen(`>${title}`, title);
  }

  tab(name: string) {
    return this.find('#theia-main-content-panel .lm-TabBar-tab.lm-mod-current', name);
  }

  line(text: string) {
    return this.find('.monaco-editor .view-line', text);
  }

  cursor(line: number, column: number) {
    return this.find('#status-bar-editor-status-cursor-position', `Ln ${line}, Col ${column}`);
  }

  async goTo(line: number, column: number) {
    await this.until(this.find('.quick-input-widget input'), () => this.press('Escape', 'Control+g'));
    await this.find('.quick-input-widget input').fill(`:${line}:${column}`);
    await this.pick(`line ${line}`);
    await this.cursor(line, column).waitFor();
  }
}
