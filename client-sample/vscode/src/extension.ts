import * as editorApi from 'vscode';
import { window, workspace, type ExtensionContext, type TextDocument } from 'vscode';
import {
  DocumentFormattingRequest,
  LanguageClient,
  State,
  TransportKind,
  type StaticFeature,
} from 'vscode-languageclient/node';
import { registerCommands } from './commands.js';
import { claimModels, hasModelFiles, LANGUAGE } from './models.js';
import { chosenSettings } from './settings.js';
import { showStatus } from './status.js';

let client: LanguageClient | undefined;

/** Lets a completion ask for the next one, as a folder's name does for its files, and actions use our commands. */
const editorCommands: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { commands: ['editor.action.triggerSuggest', 'emf.editValue'], choose: true };
  },
  getState: () => ({ kind: 'static' }),
  initialize() {},
  clear() {},
};

// Under other schemes, such as that of an old revision, relative hrefs cannot be followed.
const MODELS = ['file', 'untitled', 'emf'].map((scheme) => ({ scheme, language: LANGUAGE }));

/** The library would offer formatting for all XML too, and the editor would then ask which formatter pom.xml gets. */
function formattingOfModelsOnly(client: LanguageClient): StaticFeature {
  return {
    fillClientCapabilities() {},
    preInitialize(capabilities) {
      capabilities.documentFormattingProvider = false;
    },
    initialize() {
      const registration = { id: 'emfModels.formatting', registerOptions: { documentSelector: MODELS } };
      client.getFeature(DocumentFormattingRequest.method).register(registration);
    },
    getState: () => ({ kind: 'static' }),
    clear() {},
  };
}

/**
 * Theia does not wait for `onWillRenameFiles`: it moves the file at once, and may drop our edits without a word.
 * A server that has not been asked mends the references after the move. Only Theia's API has `plugins`.
 */
const WAITS_BEFORE_MOVES = !('plugins' in editorApi);

function createClient(context: ExtensionContext): LanguageClient {
  const outputChannel = window.createOutputChannel('EMF', { log: true });
  context.subscriptions.push(outputChannel);
  return new LanguageClient(
    // Not `emf`: the library reads its own settings under this name, and the server would not know them.
    'emfModels',
    'EMF',
    { module: context.asAbsolutePath('server/main.js'), transport: TransportKind.stdio },
    {
      outputChannel,
      documentSelector: [
        ...MODELS,
        // Only the server can tell that plain XML is an instance of one of the workspace's metamodels.
        { scheme: 'file', language: 'xml' },
      ],
      middleware: {
        workspace: {
          configuration: ({ items }) => items.map(chosenSettings),
          willRenameFiles: (event, next) => (WAITS_BEFORE_MOVES ? next(event) : Promise.resolve(undefined)),
        },
      },
    },
  );
}

export async function activate(context: ExtensionContext): Promise<void> {
  const server = (client = createClient(context));
  server.registerFeatures([editorCommands, formattingOfModelsOnly(server)]);
  let isWanted = false;
  const start = (): void => {
    if (isWanted || server.state !== State.Stopped) return;
    isWanted = true;
    // The library shows the failure to the user.
    server.start().catch(() => undefined);
  };
  const startFor = (document: TextDocument): void => {
    if (document.languageId === LANGUAGE) start();
  };
  context.subscriptions.push(
    workspace.onDidOpenTextDocument(startFor),
    claimModels(),
    showStatus(server),
    registerCommands(server, context.extensionUri),
  );
  workspace.textDocuments.forEach(startFor);
  // Moving a file must mend its hrefs even if no model has been opened. Other workspaces get no server.
  if (!isWanted && (await hasModelFiles())) start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
