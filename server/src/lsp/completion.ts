import {
  CompletionItemKind,
  InsertTextFormat,
  InsertTextMode,
  type CompletionItem,
  type CompletionList,
  type CompletionParams,
} from 'vscode-languageserver/node';
import { complete, type Completion } from '../features/completion/complete.js';
import type { ProposalKind } from '../features/completion/proposal.js';
import { Labels } from '../query/labels.js';
import { render } from '../features/markdown.js';
import { summarize } from '../features/object-summary.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { URI } from '../uri/uri.js';
import type { LspFeature } from './feature.js';
import { markupKindOf } from './reading.js';
import type { Session } from './session.js';

/** The first that the client knows is used. Every client knows the last. */
const ITEM_KINDS: Record<ProposalKind, readonly CompletionItemKind[]> = {
  class: [CompletionItemKind.Class],
  element: [CompletionItemKind.Field],
  attribute: [CompletionItemKind.Property],
  keyword: [CompletionItemKind.Keyword],
  literal: [CompletionItemKind.EnumMember, CompletionItemKind.Value],
  namespace: [CompletionItemKind.Module],
  folder: [CompletionItemKind.Folder, CompletionItemKind.File],
  file: [CompletionItemKind.File],
  object: [CompletionItemKind.Reference],
};

/** A command of VS Code and Theia. A client says that it has it by listing it in `experimental.commands`. */
const SUGGEST_AGAIN = 'editor.action.triggerSuggest';

/** Nothing but a prolog and the start of a first tag. */
const NEW_FILE = /^\s*(<\?xml[^<>]*>\s*)?(<?[\w:.-]*>?\s*)?$/;
const LONGEST_NEW_FILE = 1024;

/** Where an item's documentation comes from. It passes through the client, so it is checked. */
interface ItemData {
  readonly asker: string;
  readonly uri: string;
  readonly element: number;
}

function isItemData(data: unknown): data is ItemData {
  const { asker, uri, element } = (data ?? {}) as Partial<ItemData>;
  return typeof asker === 'string' && typeof uri === 'string' && Number.isInteger(element);
}

/** The cursor stops between the parts in turn, and then after the last. */
export function snippetOf(parts: readonly string[]): string {
  return parts.map((part, index) => `${index > 0 ? `\${${index}}` : ''}${part.replace(/[\\$}]/g, '\\$&')}`).join('');
}

function completionsIn(session: Session, document: LoadedDocument, params: CompletionParams): CompletionList | null {
  const { lines } = document.tree;
  const found = complete(document, lines.offsetAt(params.position));
  if (!found) return null;
  const { completionItem: client = {}, completionItemKind } = session.client.textDocument?.completion ?? {};
  const { commands } = (session.client.experimental ?? {}) as { commands?: unknown };
  const canSuggestAgain = Array.isArray(commands) && commands.includes(SUGGEST_AGAIN);
  const range = lines.rangeOf(found.span);

  const itemOf = (item: Completion, index: number): CompletionItem => {
    const { label, note, detail = note, filterText, parts, edits = [] } = item;
    const isSnippet = client.snippetSupport === true && parts.length > 1;
    const kinds = ITEM_KINDS[item.kind];
    const subject = item.subject?.();
    const home = subject?.document;
    const keepsIndentation = client.insertTextModeSupport?.valueSet.includes(InsertTextMode.asIs);
    const continues = canSuggestAgain && item.continues && (isSnippet || parts.length === 1);
    return {
      label,
      detail,
      filterText,
      kind: kinds.find((kind) => completionItemKind?.valueSet?.includes(kind)) ?? kinds.at(-1),
      sortText: String(index).padStart(3, '0'),
      textEdit: { range, newText: isSnippet ? snippetOf(parts) : parts.join('') },
      ...(isSnippet && { insertTextFormat: InsertTextFormat.Snippet }),
      ...(keepsIndentation && { insertTextMode: InsertTextMode.asIs }),
      ...(client.labelDetailsSupport && note && { labelDetails: { description: note } }),
      ...(edits.length > 0 && {
        additionalTextEdits: edits.map((edit) => ({ range: lines.rangeOf(edit), newText: edit.text })),
      }),
      ...(continues && { command: { title: 'Suggest', command: SUGGEST_AGAIN } }),
      ...(home && { data: { asker: params.textDocument.uri, uri: home.uri.toString(), element: subject.element } }),
    };
  };
  return { isIncomplete: found.isIncomplete, items: found.items.map(itemOf) };
}

/** A new file has no content yet that would show it to be a model. */
function completionsInNewFile(session: Session, params: CompletionParams): CompletionList | null {
  const open = session.openDocuments.get(params.textDocument.uri);
  const text = open?.text.getText() ?? '';
  if (!open || text.length > LONGEST_NEW_FILE || !NEW_FILE.test(text)) return null;
  const document = session.workspaceOf(open.uri).document(open.uri);
  try {
    return completionsIn(session, document, params);
  } finally {
    document.resource.unload();
  }
}

function withDocumentation(session: Session, item: CompletionItem): CompletionItem {
  const data: unknown = item.data;
  const open = isItemData(data) && session.openDocuments.get(data.asker);
  if (!open) return item;
  const document = session.workspaceOf(open.uri).resourceSet.resourceAt(URI.createURI(data.uri))?.document;
  const isThere = document && data.element >= 0 && data.element < document.tree.elementCount;
  const object = isThere ? document.objectAround(data.element) : undefined;
  if (!object) return item;
  const formats = session.client.textDocument?.completion?.completionItem?.documentationFormat;
  const kind = markupKindOf(formats);
  const value = render(summarize(object, new Labels()), kind);
  return { ...item, documentation: formats ? { kind, value } : value };
}

export const completion: LspFeature = {
  start(session) {
    session.connection.onCompletion(
      session.request((params) => {
        const asked = session.ask(params.textDocument.uri);
        return asked ? completionsIn(session, asked.document, params) : completionsInNewFile(session, params);
      }),
    );
    session.connection.onCompletionResolve(session.request((item) => withDocumentation(session, item)));
    return { completionProvider: { triggerCharacters: ['<', '/', '"', "'", '#', ':', '@'], resolveProvider: true } };
  },
};
