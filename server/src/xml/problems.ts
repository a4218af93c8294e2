import { detach } from '../base/detached-strings.js';
import type { XmlProblem } from './xml-tree.js';

/** Takes a problem; only the first one of a text is kept. */
export type Report = (start: number, end: number, message: string) => void;

const LONGEST_NAME_SHOWN = 80;

export function malformed(start: number, end: number, message: string): XmlProblem {
  return { code: 'malformed-xml', message: detach(message), start, end };
}

export function limitExceeded(start: number, end: number, message: string): XmlProblem {
  return { code: 'limit-exceeded', message: detach(message), start, end };
}

/** The problem that starts first; of equals, the first argument. */
export function earliest(...problems: (XmlProblem | undefined)[]): XmlProblem | undefined {
  return problems.reduce((best, next) => (next && (!best || next.start < best.start) ? next : best), undefined);
}

/** A name from the text, short enough for a message. */
export function shown(name: string): string {
  return name.length > LONGEST_NAME_SHOWN ? `${name.slice(0, LONGEST_NAME_SHOWN)}…` : name;
}

/** A character for a message: itself if it is visible ASCII, else its code point. */
export function shownCharacter(text: string, offset: number): string {
  const code = text.codePointAt(offset) ?? 0;
  return code > 0x20 && code < 0x7f ? `'${text[offset]}'` : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}

export function cutShort(place: string): string {
  return `The file ends inside ${place}, so it may have been cut short. Complete it, or restore the rest of the file.`;
}
