import { CompletionItemKind, InsertTextFormat, InsertTextMode, type CompletionItem } from 'vscode-languageserver/node';
import type { CompletionList, ObjectAddress } from '../../features/completion/complete.js';
import type { ProposalKind } from '../../features/completion/proposal.js';
import { render } from '../../features/markdown.js';
import { hasCommand, type Context, type Serve } from './context.js';
import { markupKindOf } from './reading.js';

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

/** A command of VS Code and Theia. */
const SUGGEST_AGAIN = 'editor.action.triggerSuggest';

/** Where an item's documentation comes from. It passes through the client, so it is checked. */
interface ItemData extends ObjectAddress {
  readonly asker: string;
}

function isItemData(data: unknown): data is ItemData {
  const { asker, uri, element } = (data ?? {}) as Partial<ItemData>;
  return typeof asker === 'string' && typeof uri === 'string' && Number.isInteger(element);
}

/** The cursor stops between the parts in turn, and then after the last. */
export function snippetOf(parts: readonly string[]): string {
  return parts.map((part, index) => `${index > 0 ? `\${${index}}` : ''}${part.replace(/[\\$}]/g, '\\$&')}`).join('');
}

function toItems(capabilities: Context['client'], asker: string, { range, items }: CompletionList): CompletionItem[] {
  const { completionItem: client = {}, completionItemKind } = capabilities.textDocument?.completion ?? {};
  const canSuggestAgain = hasCommand(capabilities, SUGGEST_AGAIN);
  return items.map((item, index) => {
    const { label, note, detail = note, filterText, parts, edits, subject } = item;
    const isSnippet = client.snippetSupport === true && parts.length > 1;
    const kinds = ITEM_KINDS[item.kind];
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
      ...(edits.length > 0 && { additionalTextEdits: edits }),
      ...(continues && { command: { title: 'Suggest', command: SUGGEST_AGAIN } }),
      ...(subject && { data: { asker, ...subject } }),
    };
  });
}

export const serveCompletion: Serve = ({ connection, client, service, request }) => {
  connection.onCompletion(
    request(({ textDocument: { uri }, position }) => {
      const list = service.completions(uri, position);
      return list && { isIncomplete: list.isIncomplete, items: toItems(client, uri, list) };
    }),
  );
  const formats = client.textDocument?.completion?.completionItem?.documentationFormat;
  const kind = markupKindOf(formats);
  connection.onCompletionResolve(
    request((item) => {
      const blocks = isItemData(item.data) && service.describe(item.data.asker, item.data);
      if (!blocks) return item;
      const value = render(blocks, kind);
      return { ...item, documentation: formats ? { kind, value } : value };
    }),
  );
  return { completionProvider: { triggerCharacters: ['<', '/', '"', "'", '#', ':', '@'], resolveProvider: true } };
};
