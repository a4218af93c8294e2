// Gives the language `emf` to models that have an extension of their own.
import { open } from 'node:fs/promises';
import { extname } from 'node:path';
import { languages, Range, workspace, type Disposable, type TextDocument, type Uri } from 'vscode';
import { isPlainXmlNamespace } from '../../../server/src/dialects/dialects.js';
import { looksLikeModel, MODEL_HEAD_BYTES } from '../../../server/src/io/model-content.js';
import manifest from '../package.json' with { type: 'json' };

export const LANGUAGE = 'emf';
/** Talend keeps XMI in `.properties` files. */
const UNCLAIMED = ['xml', 'plaintext', 'properties', 'java-properties'];
/** How many files of an extension are read to tell whether it is one of models. */
const MOST_SAMPLES = 32;

/** Empty if the file cannot be read. */
async function headOf({ fsPath }: Uri): Promise<string> {
  const file = await open(fsPath).catch(() => undefined);
  const head = await file?.read(Buffer.alloc(MODEL_HEAD_BYTES)).catch(() => undefined);
  await file?.close();
  return head?.buffer.toString('utf8', 0, head.bytesRead) ?? '';
}

/** Whether the workspace has files with the same extension, and all that are not empty are models. */
async function hasExtensionOfModels({ scheme, path }: Uri): Promise<boolean> {
  const extension = extname(path);
  if (scheme !== 'file' || !/^\.[\p{L}\p{N}_-]+$/u.test(extension)) return false;
  const samples = await workspace.findFiles(`**/*${extension}`, undefined, MOST_SAMPLES);
  const heads = (await Promise.all(samples.map(headOf))).filter((head) => head.trim() !== '');
  return heads.length > 0 && heads.every((head) => looksLikeModel(head, isPlainXmlNamespace));
}

async function isModel(document: TextDocument): Promise<boolean> {
  const head = document.getText(new Range(document.positionAt(0), document.positionAt(MODEL_HEAD_BYTES)));
  if (document.uri.scheme === 'emf') return true;
  return head.trim() === '' ? hasExtensionOfModels(document.uri) : looksLikeModel(head, isPlainXmlNamespace);
}

export function claimModels(): Disposable {
  // A change of language opens the document anew. If the user changes it back, that stands.
  const claimed = new WeakSet<TextDocument>();
  const isFree = (document: TextDocument): boolean => !claimed.has(document) && UNCLAIMED.includes(document.languageId);
  const claim = async (document: TextDocument): Promise<void> => {
    if (document.languageId === LANGUAGE) claimed.add(document);
    // The user may have chosen a language, or closed the document, while other files were read.
    if (!isFree(document) || !(await isModel(document)) || !isFree(document) || document.isClosed) return;
    claimed.add(document);
    await languages.setTextDocumentLanguage(document, LANGUAGE);
  };
  for (const document of workspace.textDocuments) void claim(document);
  return workspace.onDidOpenTextDocument(claim);
}

export async function hasModelFiles(): Promise<boolean> {
  const endings = manifest.contributes.languages.flatMap(({ extensions = [] }) => extensions);
  const found = await workspace.findFiles(`**/*{${endings.join(',')},emf.config.json}`, undefined, 1);
  return found.length > 0;
}
