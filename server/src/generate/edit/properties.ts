// Java's .properties format. Libraries for it rewrite the whole file, and here the user's lines must stay as they are.
import { unicodeEscape } from '../../base/wording.js';
import { lineEndOf } from '../../resource/write/text-style.js';

export type Property = readonly [key: string, value: string];

const ESCAPED: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** The text with the properties that it lacks added at its end, in plain ASCII. */
export function mergeProperties(text: string, properties: readonly Property[]): string {
  const { keys, isContinued } = readKeys(text);
  const lines: string[] = [];
  for (const [key, value] of properties) {
    if (!keys.has(key)) lines.push(`${escape(key, /[\\ =:#!]/g)} = ${escape(value, /\\|^ /g)}`);
    keys.add(key);
  }
  if (lines.length === 0) return text;
  const lineEnd = lineEndOf(text);
  const gap = (/[^\r\n]$/.test(text) ? lineEnd : '') + (isContinued ? lineEnd : '');
  return text + gap + lines.map((line) => line + lineEnd).join('');
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, '\\$&').replace(/[^ -~]/g, unicodeEscape);
}

/** `isContinued`: the last line ends in a backslash, and would swallow the next. */
function readKeys(text: string): { keys: Set<string>; isContinued: boolean } {
  const keys = new Set<string>();
  let logical: string | undefined;
  for (const natural of text.replace(/(?:\r\n?|\n)$/, '').split(/\r\n?|\n/)) {
    const line = natural.replace(/^[ \t\f]+/, '');
    if (logical === undefined && /^(?:[#!]|$)/.test(line)) continue;
    logical = (logical ?? '') + line;
    if (line.replaceAll('\\\\', '').endsWith('\\')) logical = logical.slice(0, -1);
    else {
      keys.add(keyOf(logical));
      logical = undefined;
    }
  }
  if (logical !== undefined) keys.add(keyOf(logical));
  return { keys, isContinued: logical !== undefined };
}

function keyOf(line: string): string {
  const written = /^(?:\\.|[^\\=: \t\f])*/s.exec(line)?.[0] ?? '';
  return written.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, code: string | undefined, character: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPED[character] ?? character),
  );
}
