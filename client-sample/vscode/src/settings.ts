import { Uri, workspace } from 'vscode';
import type { ConfigurationItem } from 'vscode-languageclient/node';
import schema from '../../../server/emf.config.schema.json' with { type: 'json' };

/** Only what the user has set. Settings win over emf.config.json, and the editor's defaults must not. */
export function chosenSettings({ section, scopeUri }: ConfigurationItem): Record<string, unknown> {
  const settings = workspace.getConfiguration(section, scopeUri === undefined ? undefined : Uri.parse(scopeUri));
  const isChosen = (key: string): boolean => {
    const layers = settings.inspect(key);
    return (layers?.workspaceFolderValue ?? layers?.workspaceValue ?? layers?.globalValue) !== undefined;
  };
  const keys = Object.keys(schema.properties).filter(isChosen);
  return Object.fromEntries(keys.map((key) => [key, settings.get(key)]));
}
