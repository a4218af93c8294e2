// Rich text as data, so that a model's text can never turn into markup.
import { escapeMarkdown } from '../base/markdown-text.js';

export type Inline = string | { readonly code: string } | { readonly strong: string };

export type Block =
  | { readonly paragraph: readonly Inline[] }
  | { readonly list: readonly (readonly Inline[])[] }
  | { readonly codeBlock: string };

export type MarkupKind = 'markdown' | 'plaintext';

/** More backticks than any run in the text. */
function fenceFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}

function markdownOf(inline: Inline): string {
  if (typeof inline === 'string') return escapeMarkdown(inline);
  if ('strong' in inline) return `**${escapeMarkdown(inline.strong)}**`;
  const code = inline.code.replace(/[\r\n]+/g, ' ');
  const fence = fenceFor(code, 1);
  return fence.length > 1 || code === '' ? `${fence} ${code} ${fence}` : `${fence}${code}${fence}`;
}

function plainTextOf(inline: Inline): string {
  return typeof inline === 'string' ? inline : 'strong' in inline ? inline.strong : inline.code;
}

export function render(blocks: readonly Block[], kind: MarkupKind): string {
  const line = (inlines: readonly Inline[]): string =>
    inlines.map(kind === 'markdown' ? markdownOf : plainTextOf).join('');
  return blocks
    .map((block) => {
      if ('paragraph' in block) return line(block.paragraph);
      if ('list' in block) return block.list.map((item) => `- ${line(item)}`).join('\n');
      const fence = fenceFor(block.codeBlock, 3);
      return kind === 'markdown' ? `${fence}text\n${block.codeBlock}\n${fence}` : block.codeBlock;
    })
    .filter(Boolean)
    .join('\n\n');
}
