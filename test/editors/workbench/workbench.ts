// Drives an editor that runs on loopback in Chromium, as a user would. Theia and VS Code share Monaco and most keys.
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { which } from './which.js';

const PATIENCE_MS = 90_000;
/** How long the first try may take, of an action that the editor drops when it comes too early. */
const TRY_MS = 5000;

/** The selectors in which the editors differ. */
export interface Parts {
  readonly activeTab: string;
  readonly unsavedTab: string;
  readonly cursor: string;
  readonly language: string;
  readonly problemCount: string;
  readonly problem: string;
  readonly notification: string;
  readonly serverStatus: string;
  readonly statusHover: string;
}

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
    backend.once('exit', () => reject(new Error(`The editor ended before it listened:\n${log}`)));
  });
}

/** Repeats an assertion until it holds. */
export async function eventually(assertion: () => unknown): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(250)) {
    try {
      return void (await assertion());
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export abstract class Workbench {
  abstract readonly name: string;
  abstract readonly parts: Parts;
  /** Playwright's; its types are installed only with the editors. */
  page;
  #browser;
  #backend?: ChildProcess;

  /** Starts the editor on a folder, with the extension installed. */
  abstract start(workspace: string, vsix: string): Promise<void>;
  abstract closeAll(): Promise<void>;
  /** Renames a file in the file tree. Its path is from the workspace's root. */
  abstract renameInTree(path: string, newName: string): Promise<void>;

  /** Runs the editor's backend with Node, and opens its page with the Playwright that is installed in `app`. */
  protected async launch(app: string, args: string[], env: SpawnOptions['env']) {
    this.#backend = spawn(process.execPath, args, {
      cwd: app,
      // A group of its own, so that its children end with it.
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
      env,
    });
    const address = await addressOf(this.#backend);

    const { chromium } = createRequire(join(app, 'package.json'))('playwright-core');
    this.#browser = await chromium.launch({
      executablePath: process.env.EMF_TEST_CHROMIUM ?? which('chromium'),
      args: ['--disable-gpu', '--disable-background-networking', '--disable-component-update'],
    });
    this.page = await this.#browser.newPage({ viewport: { width: 1400, height: 900 }, colorScheme: 'dark' });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.route(
      (url: URL) => url.hostname !== '127.0.0.1',
      (route) => route.abort(),
    );
    await this.page.goto(address);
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

  /** A row of the quick pick that is open. */
  choice(label: string) {
    return this.find('.quick-input-list .monaco-list-row', label);
  }

  async #quickOpen(typed: string, label: string) {
    // "Save All" must not find "Save All in Group".
    const hasText = new RegExp(`${pattern(label).source}$`);
    const row = this.page.locator('.quick-input-list .label-name >> visible=true').filter({ hasText }).first();
    // An editor that opens meanwhile takes the focus, and that closes the list.
    await eventually(async () => {
      await this.until(row, async () => {
        await this.until(this.find('.quick-input-widget input'), () => this.press('Escape', 'Control+p'));
        await this.find('.quick-input-widget input').fill(typed);
      });
      await row.click({ timeout: 2 * TRY_MS });
    });
  }

  async open(name: string) {
    await this.#quickOpen(name, name);
    await this.tab(name).waitFor();
    await this.find('.monaco-editor.focused .view-lines').waitFor();
  }

  async command(title: string) {
    await this.#quickOpen(`>${title}`, title);
  }

  /** An edit may still be on its way, so this saves again and again, until the assertion about the files holds. */
  async saveAllUntil(assertion: () => unknown) {
    await eventually(async () => {
      await this.command('Save All');
      await this.find(this.parts.unsavedTab).waitFor({ state: 'detached', timeout: TRY_MS });
      await assertion();
    });
  }

  tab(name: string) {
    return this.find(this.parts.activeTab, name);
  }

  line(text: string) {
    return this.find('.monaco-editor .view-line', text);
  }

  cursor(line: number, column: number) {
    return this.find(this.parts.cursor, `Ln ${line}, Col ${column}`);
  }

  async goTo(line: number, column: number) {
    await this.until(this.find('.quick-input-widget input'), () => this.press('Escape', 'Control+g'));
    await this.find('.quick-input-widget input').fill(`:${line}:${column}`);
    await this.choice(`line ${line}`).click();
    await this.cursor(line, column).waitFor();
  }

  async renameSymbol(newName: string) {
    await this.until(this.find('.rename-box input'), () => this.press('F2'));
    await this.find('.rename-box input').fill(newName);
    await this.press('Enter');
  }
}
