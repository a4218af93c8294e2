import { RequestError } from '../base/errors.js';
import { unicodeEscape } from '../base/wording.js';

export const EXIT = { ok: 0, problems: 1, usage: 2 } as const;

/** Bad arguments or configuration. It ends the run with exit code 2. */
export class UsageError extends RequestError {}

/** Shows control and direction characters as escapes, so that a model's text cannot steer the terminal. */
export function printable(text: string, keepLines = false): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === '\t' || (keepLines && character === '\n') ? character : unicodeEscape(character),
  );
}

/** Tells why nothing was done, and gives the exit code for that. */
export function refuse({ message }: Error): number {
  process.stderr.write(`refused: ${printable(message)}\n`);
  return EXIT.problems;
}

export function printLine(text = ''): void {
  process.stdout.write(`${printable(text)}\n`);
}
