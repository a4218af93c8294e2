// Shows a model's pictures beside its text. The server draws them, and `page/` pans and zooms.
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Disposable, TextEditorRevealType, Uri, ViewColumn, window, workspace, type WebviewPanel } from 'vscode';
import type { LanguageClient, Location } from 'vscode-languageclient/node';
import type { Drawn, FromPage, ToPage } from '../page/messages.js';

type Answer = Drawn & { readonly origins: readonly Location[] };
type Draw = (uri: Uri, options: object) => Promise<Answer>;

/** How long typing must pause before the picture is drawn again. */
const PAUSE_MS = 300;

/** The page holds its own script and style, and its policy allows nothing else. */
function pageOf(extension: Uri): string {
  const nonce = randomBytes(16).toString('hex');
  const read = (name: string): string => readFileSync(Uri.joinPath(extension, name).fsPath, 'utf8');
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<style nonce="${nonce}">${read('preview.css')}</style>
</head>
<body>
<header>
<select id="picker" aria-label="Picture"></select>
<button value="-" title="Zoom out (-)">−</button>
<button value="+" title="Zoom in (+)">+</button>
<button value="0" title="Show the whole picture (0)">Fit</button>
</header>
<p id="failure" role="alert"></p>
<div id="stage" tabindex="0"><div id="sheet"></div></div>
<script nonce="${nonce}">${read('preview.js')}</script>
</body>
</html>`;
}

/** The panel of one document. */
class Preview {
  readonly panel: WebviewPanel;
  #answer: Answer;
  /** The picture that the user chose. It comes back if an edit takes it away for a moment. */
  #wanted: string;
  #version = 0;
  #requests = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly client: LanguageClient,
    private readonly draw: (options: object) => Promise<Answer>,
    private readonly column: ViewColumn | undefined,
    title: string,
    first: Answer,
  ) {
    this.#answer = first;
    this.#wanted = first.shown;
    const options = { enableScripts: true, enableForms: false, localResourceRoots: [], retainContextWhenHidden: true };
    this.panel = window.createWebviewPanel(
      'emfModels.preview',
      title,
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      options,
    );
    // A picture shows other files too, so any change may matter.
    const files = workspace.createFileSystemWatcher('**/*');
    const listeners = Disposable.from(
      files,
      ...[files.onDidChange, files.onDidCreate, files.onDidDelete].map((on) => on(() => this.#drawSoon())),
      workspace.onDidChangeTextDocument(({ document }) => document.uri.scheme !== 'output' && this.#drawSoon()),
      this.panel.onDidChangeViewState(() => this.#drawSoon()),
      this.panel.webview.onDidReceiveMessage((message: FromPage) => this.#receive(message)),
    );
    this.panel.onDidDispose(() => {
      listeners.dispose();
      clearTimeout(this.#timer);
      this.#requests++;
    });
  }

  show(answer: Answer): void {
    this.#requests++;
    this.#wanted = answer.shown;
    this.#send(answer);
  }

  #send(answer: Answer): void {
    this.#answer = answer;
    const { pictures, shown, svg } = answer;
    this.#post({ kind: 'picture', version: ++this.#version, pictures, shown, svg });
  }

  #post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }

  #drawSoon(): void {
    clearTimeout(this.#timer);
    if (this.panel.visible) this.#timer = setTimeout(() => void this.#drawNow(), PAUSE_MS);
  }

  async #drawNow(): Promise<void> {
    const request = ++this.#requests;
    const answer = await this.draw({ picture: this.#wanted }).catch((error: Error) => error);
    if (request !== this.#requests) return;
    if (answer instanceof Error) {
      this.#answer = { ...this.#answer, svg: '' };
      return this.#post({ kind: 'failure', message: answer.message });
    }
    const looks = ({ pictures, shown, svg }: Answer): string => JSON.stringify([pictures, shown, svg]);
    // Replacing the page's elements for nothing would close its list of pictures.
    if (looks(answer) === looks(this.#answer)) this.#answer = answer;
    else this.#send(answer);
  }

  async #receive(message: FromPage): Promise<void> {
    if (message.kind === 'ready' && this.#answer.svg !== '') return this.#send(this.#answer);
    if (message.kind === 'choose') this.#wanted = message.id;
    if (message.kind !== 'go') return this.#drawNow();
    const origin = message.version === this.#version ? this.#answer.origins.at(message.origin) : undefined;
    if (!origin) return;
    const { uri, range } = this.client.protocol2CodeConverter.asLocation(origin);
    const selection = range.with({ end: range.start });
    const editor = await window.showTextDocument(uri, { viewColumn: this.column, selection });
    editor.revealRange(range, TextEditorRevealType.InCenterIfOutsideViewport);
  }
}

export class Previews implements Disposable {
  readonly #byDocument = new Map<string, Preview>();

  constructor(
    private readonly client: LanguageClient,
    private readonly extension: Uri,
    private readonly draw: Draw,
  ) {}

  /** For the active editor: the picture that the cursor is in, or one of the object there. */
  async open(isOfObject: boolean): Promise<void> {
    const editor = window.activeTextEditor;
    if (!editor) throw new Error('Open a model first.');
    const { uri } = editor.document;
    const draw = (options: object): Promise<Answer> => this.draw(uri, options);
    const answer = await draw({
      position: this.client.code2ProtocolConverter.asPosition(editor.selection.active),
      isOfObject,
    });
    const known = this.#byDocument.get(uri.toString());
    if (known) {
      known.show(answer);
      return known.panel.reveal(undefined, true);
    }
    const preview = new Preview(this.client, draw, editor.viewColumn, `Preview ${basename(uri.path)}`, answer);
    preview.panel.webview.html = pageOf(this.extension);
    this.#byDocument.set(uri.toString(), preview);
    preview.panel.onDidDispose(() => this.#byDocument.delete(uri.toString()));
  }

  dispose(): void {
    for (const { panel } of this.#byDocument.values()) panel.dispose();
  }
}
