// Gives the language `emf` to models that have an extension of their own.
import { languages, Range, workspace, type Disposable, type TextDocument } from 'vscode';
import { looksLikeModel, MODEL_HEAD_BYTES } from '../../../server/src/io/model-content.js';
import manifest from '../package.json' with { type: 'json' };

export const LANGUAGE = 'emf';
const UNCLAIMED = ['xml', 'plaintext'];

function isModel(document: TextDocument): boolean {
  const head = new Range(document.positionAt(0), document.positionAt(MODEL_HEAD_BYTES));
  return document.uri.scheme === 'emf' || looksLikeModel(document.getText(head));
}

export function claimModels(): Disposable {
  // A change of language opens the document anew. If the user changes it back, that stands.
  const claimed = new WeakSet<TextDocument>();
  const claim = (document: TextDocument): void => {
    if (document.languageId === LANGUAGE) claimed.add(document);
    if (claimed.has(document) || !UNCLAIMED.includes(document.languageId) || !isModel(document)) return;
    claimed.add(document);
    void languages.setTextDocumentLanguage(document, LANGUAGE);
  };
  workspace.textDocuments.forEach(claim);
  return workspace.onDidOpenTextDocument(claim);
}

export async function hasModelFiles(): Promise<boolean> {
  const endings = manifest.contributes.languages.flatMap(({ extensions = [] }) => extensions);
  const found = await workspace.findFiles(`**/*{${endings.join(',')},emf.config.json}`, undefined, 1);
  return found.length > 0;
}
