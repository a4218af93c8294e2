// Editors without a renderer show each backslash, so only what could be markup gets one:
// inline syntax, what makes a bare address a link, and what starts a block.
const MARKUP = /[\\`*[\]<&|~$@]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/)|(?<=www)\.|(?<=^ *)[#>+=-]|(?<=^ *\d{1,9})[.)]/gim;

/** A model's text as Markdown that shows just that text. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/(?<=\n)[ \t]+/g, '')
    .replace(MARKUP, '\\$&');
}
