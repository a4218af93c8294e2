// The library registers the server's own `emf.*` commands, so those of the palette are named `emfModels.*`.
import { commands, Disposable, ProgressLocation, Uri, ViewColumn, window, workspace } from 'vscode';
import { ExecuteCommandRequest, type LanguageClient, type Location, type Position } from 'vscode-languageclient/node';
import { counted } from '../../../server/src/base/wording.js';
import { TARGETS } from '../../../server/src/generate/choices.js';
import { Previews } from './preview.js';
import { ValueFiles } from './values.js';

const GRAPH_FORMATS = [
  { label: 'Mermaid', description: 'as Markdown', format: 'mermaid' },
  { label: 'DOT', description: 'for Graphviz', format: 'dot' },
];

function activeDocument(): Uri {
  const uri = window.activeTextEditor?.document.uri;
  if (!uri) throw new Error('Open a model first.');
  return uri;
}

/** Pending during a restart, when the library would refuse a request. */
let restarting: Promise<unknown> = Promise.resolve();

async function restart(client: LanguageClient): Promise<void> {
  // A server that hangs fails to stop in time. The library then ends it by force, and a new one must still start.
  const stopped = client.isRunning() ? client.stop().catch(() => undefined) : Promise.resolve();
  const started = stopped.then(() => client.start());
  restarting = Promise.allSettled([started]);
  await started;
}

async function ask<T>(client: LanguageClient, command: string, uri: Uri, options: object): Promise<T> {
  await restarting;
  const argument = { uri: client.code2ProtocolConverter.asUri(uri), ...options };
  return client.sendRequest(ExecuteCommandRequest.type, { command, arguments: [argument] });
}

async function showGraph(client: LanguageClient, kind: 'classes' | 'documents'): Promise<void> {
  const uri = activeDocument();
  const choice = await window.showQuickPick(GRAPH_FORMATS, { placeHolder: 'The format of the graph' });
  if (!choice) return;
  const text = await ask<string>(client, 'emf.graph', uri, { kind, format: choice.format });
  const document = await workspace.openTextDocument(
    choice.format === 'mermaid'
      ? { language: 'markdown', content: `\`\`\`mermaid\n${text.trimEnd()}\n\`\`\`\n` }
      : { content: text },
  );
  await window.showTextDocument(document, ViewColumn.Beside);
}

async function generate(client: LanguageClient): Promise<void> {
  const uri = activeDocument();
  const target = await window.showQuickPick(TARGETS, { placeHolder: 'What to generate' });
  if (!target) return;
  await ask(client, 'emf.generate', uri, { target });
}

async function checkWorkspace(client: LanguageClient): Promise<void> {
  await restarting;
  const progress = { location: ProgressLocation.Notification, title: 'Checking all models', cancellable: true };
  const result: { filesWithProblems: number } | undefined = await window.withProgress(progress, (_, token) =>
    client.sendRequest(ExecuteCommandRequest.type, { command: 'emf.check' }, token).catch((error: unknown) => {
      if (!token.isCancellationRequested) throw error;
    }),
  );
  if (!result) return;
  const { filesWithProblems } = result;
  const found =
    filesWithProblems === 0 ? 'No model has a problem.' : `Problems lists ${counted(filesWithProblems, 'file')}.`;
  void window.showInformationMessage(found);
}

async function showReferences(client: LanguageClient, uri: string, at: Position, found: Location[]): Promise<void> {
  const { asUri, asPosition, asLocation } = client.protocol2CodeConverter;
  await commands.executeCommand('editor.action.showReferences', asUri(uri), asPosition(at), found.map(asLocation));
}

/** Editors differ in whether they show why a command failed. */
function register<A extends unknown[]>(name: string, run: (...args: A) => Promise<void> | void): Disposable {
  return commands.registerCommand(name, async (...args: A) => {
    try {
      await run(...args);
    } catch (error) {
      void window.showErrorMessage(error instanceof Error ? error.message : String(error));
    }
  });
}

export function registerCommands(client: LanguageClient, extension: Uri): Disposable {
  const previews = new Previews(client, extension, (uri, options) => ask(client, 'emf.preview', uri, options));
  const values = new ValueFiles((command, uri, options) => ask(client, command, uri, options));
  return Disposable.from(
    workspace.registerFileSystemProvider(ValueFiles.scheme, values, { isCaseSensitive: true }),
    previews,
    client.onRequest('emf/choose', async ({ prompt, choices }: { prompt: string; choices: string[] }) => {
      return (await window.showQuickPick(choices, { placeHolder: prompt })) ?? null;
    }),
    register('emfModels.preview', () => previews.open(false)),
    register('emfModels.previewObject', () => previews.open(true)),
    register('emfModels.check', () => checkWorkspace(client)),
    register('emfModels.editValue', () => {
      const { line = 0, character = 0 } = window.activeTextEditor?.selection.active ?? {};
      return values.open(activeDocument(), { line, character });
    }),
    register('emf.editValue', ({ uri, position }: { uri: string; position: Position }) =>
      values.open(client.protocol2CodeConverter.asUri(uri), position),
    ),
    register('emfModels.restart', () => restart(client)),
    register('emfModels.showOutput', () => client.outputChannel.show(true)),
    register('emfModels.classGraph', () => showGraph(client, 'classes')),
    register('emfModels.documentGraph', () => showGraph(client, 'documents')),
    register('emfModels.generate', () => generate(client)),
    register('emf.showReferences', (uri: string, at: Position, found: Location[]) =>
      showReferences(client, uri, at, found),
    ),
  );
}
