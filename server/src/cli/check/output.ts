import { printable } from '../terminal.js';

const BATCH_CHARACTERS = 2 ** 16;

/** CI runners obey `##[…]` and `##vso[…]` anywhere in a line. */
export const COMMAND_BRACKET = /(?<=##(?:vso)?)\[/g;
export const ESCAPED_BRACKET = '\\u005b';

/** One line in which nothing steers a terminal or passes for a command to a CI runner. */
export function inert(text: string): string {
  return printable(text)
    .replace(COMMAND_BRACKET, ESCAPED_BRACKET)
    .replace(/^([\s\u0085]*):(?=:)/, '$1\\u003a');
}

/** JSON that is as harmless in a log. The escapes of `inert` are JSON's own, so its meaning stays. */
export function inertJson(value: unknown): string {
  return inert(JSON.stringify(value));
}

export function* jsonItems<T>(items: readonly T[], toJson: (item: T) => unknown): Iterable<string> {
  for (const [index, item] of items.entries()) yield `${index > 0 ? ',' : ''}\n${inertJson(toJson(item))}`;
}

/** Says something about the run, apart from the report. */
export function note(text: string): void {
  process.stderr.write(`${inert(text)}\n`);
}

/** Resolves when all has been handed to the system, so that a slow reader loses nothing. */
export async function writeOutput(pieces: Iterable<string>): Promise<void> {
  const write = (text: string): Promise<unknown> => new Promise((done) => process.stdout.write(text, done));
  let batch = '';
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH_CHARACTERS) continue;
    await write(batch);
    batch = '';
  }
  await write(batch);
}
