// Rich text as data, so that a model's text can never turn into markup.

export type Inline = string | { readonly code: string } | { readonly strong: string };

export type Block =
  | { readonly paragraph: readonly Inline[] }
  | { readonly list: readonly (readonly Inline[])[] }
  | { readonly codeBlock: string };

export type MarkupKind = 'markdown' | 'plaintext';

// Editors without a renderer show each backslash, so only what could be markup gets one:
// inline syntax, what makes a bare address a link, and what starts a block.
const MARKUP = /[\\`*[\]<&|~$@]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/)|(?<=www)\.|(?<=^ *)[#>+=-]|(?<=^ *\d{1,9})[.)]/gim;

function escapeText(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/(?<=\n)[ \t]+/g, '')
    .replace(MARKUP, '\\$&');
}

/** More backticks than any run in the text. */
function fenceFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}

function markdownOf(inline: Inline): string {
  if (typeof inline === 'string') return escapeText(inline);
  if ('strong' in inline) return `**${escapeText(inline.strong)}**`;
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
