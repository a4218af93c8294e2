import { Disposable, languages, StatusBarAlignment, window } from 'vscode';
import { ExecuteCommandRequest, State, type LanguageClient } from 'vscode-languageclient/node';

/** The server's command `emf.status` lists these. */
interface WorkspaceStatus {
  root: string;
  documents: number;
  indexed: number;
}

const TEXTS: Record<State, string> = {
  [State.Starting]: '$(sync~spin) EMF',
  [State.Running]: 'EMF',
  [State.Stopped]: '$(error) EMF stopped',
  [State.StartFailed]: '$(error) EMF failed to start',
};
const QUIET_MS = 500;

function describe(version: string | undefined, workspaces: WorkspaceStatus[]): string {
  const lines = workspaces.map(({ root, documents, indexed }) => `${root}: ${indexed} of ${documents} files indexed`);
  return [`emf-language-server ${version}`, ...lines].join('\n');
}

/** An item in the status bar, from the server's first start on. */
export function showStatus(client: LanguageClient): Disposable {
  const item = window.createStatusBarItem('emfModels.status', StatusBarAlignment.Right);
  item.name = 'EMF server';
  let timer: NodeJS.Timeout | undefined;

  const ask = async (): Promise<void> => {
    if (!client.isRunning()) return;
    try {
      const { workspaces }: { workspaces: WorkspaceStatus[] } = await client.sendRequest(ExecuteCommandRequest.type, {
        command: 'emf.status',
      });
      const isIndexing = workspaces.some(({ documents, indexed }) => indexed < documents);
      item.text = TEXTS[isIndexing ? State.Starting : State.Running];
      item.tooltip = describe(client.initializeResult?.serverInfo?.version, workspaces);
      if (isIndexing) askSoon();
    } catch (error) {
      item.tooltip = `The server gave no status: ${String(error)}`;
    }
  };
  const askSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void ask(), QUIET_MS);
  };
  const stateChanges = client.onDidChangeState(({ newState }) => {
    const isDown = newState === State.Stopped || newState === State.StartFailed;
    item.text = TEXTS[newState];
    item.command = isDown ? 'emfModels.restart' : 'emfModels.showOutput';
    item.tooltip = isDown ? 'Restart the server' : undefined;
    item.show();
    askSoon();
  });
  return Disposable.from(
    item,
    stateChanges,
    window.onDidChangeActiveTextEditor(askSoon),
    languages.onDidChangeDiagnostics(askSoon),
    new Disposable(() => clearTimeout(timer)),
  );
}
