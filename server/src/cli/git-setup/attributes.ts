// Our part of `.gitattributes`. It stands first, so that every line of the user's own wins over it.
import { posix } from 'node:path';
import { groupBy } from '../../base/groups.js';

export const DRIVER = 'emf';

const START = '# Models, by emf-language-server git-setup. Run it once in each clone.';
const END = '# End of models.';
const ATTRIBUTES = ` merge=${DRIVER} diff=${DRIVER}`;
const BLOCK = /^# Models, by emf-language-server git-setup\b.*\r?\n([^]*?)^# End of models\.(?:\r?\n|$)/m;

/** Git's patterns know no quotes for a blank, but `?` matches one. */
function literal(path: string): string {
  return path.replace(/[\\*?[]/g, '\\$&').replace(/[ \t\r\n"]/g, '?');
}

/**
 * Patterns for the models and none of the other files: an extension, else that extension in the widest folders where
 * only models have it, else single files. Paths start at the repository's top, and all lie in `base`.
 */
export function patternsFor(models: readonly string[], others: readonly string[], base: string): string[] {
  const othersByExtension = groupBy(others, (path) => posix.extname(path));
  const patterns = [...groupBy(models, (path) => posix.extname(path))].flatMap(([extension, paths]) => {
    const mixed = new Set(othersByExtension.get(extension)?.flatMap(foldersOf));
    return paths.map((path) => {
      const folder = foldersOf(path).find((each) => each.length >= base.length && !mixed.has(each));
      if (folder === undefined || extension === '') return `/${literal(path)}`;
      return `${folder && `/${literal(folder)}**/`}*${literal(extension)}`;
    });
  });
  return [...new Set(patterns)].sort();
}

/** From the top down, each with its `/`. The top is empty. */
function foldersOf(path: string): string[] {
  return ['', ...[...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1))];
}

/** The text with a line for each pattern, and the patterns that it lacked. */
export function withPatterns(text: string, patterns: readonly string[]): { text: string; added: string[] } {
  const lines = BLOCK.exec(text)?.[1].split(/\r?\n/).filter(Boolean) ?? [];
  const known = new Set(lines.map((line) => line.split(' ')[0]));
  const added = patterns.filter((pattern) => !known.has(pattern));
  if (added.length === 0) return { text, added };
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const block = [START, ...lines, ...added.map((pattern) => pattern + ATTRIBUTES), END, ''].join(lineEnd);
  return { text: BLOCK.test(text) ? text.replace(BLOCK, () => block) : block + text, added };
}

/** Other lines that somebody has put among ours stay. */
export function withoutPatterns(text: string): string {
  const isOurs = (line: string): boolean => line.trimEnd().endsWith(ATTRIBUTES);
  const kept = (lines: string): string[] => lines.split(/(?<=\n)/).filter((line) => !isOurs(line));
  return text.replace(BLOCK, (_, lines: string) => kept(lines).join(''));
}
