import { EXIT, printable } from '../terminal.js';

/** Tells why nothing was done, and gives the exit code for that. */
export function refuse({ message }: Error): number {
  process.stderr.write(`refused: ${printable(message)}\n`);
  return EXIT.problems;
}
