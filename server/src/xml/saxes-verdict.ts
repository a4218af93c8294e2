import { SaxesParser } from 'saxes';
import { malformed, shown, shownCharacter } from './problems.js';
import type { XmlProblem } from './xml-tree.js';

/** saxes reads no entity declarations, so it is told that all exist; references are checked apart from it. */
const EVERY_ENTITY = new Proxy<Record<string, string>>({}, { get: () => '' });

/** The first error that saxes finds. Those after it are often its own echoes. */
export function saxesProblem(text: string): XmlProblem | undefined {
  const parser = new SaxesParser({ position: false });
  parser.ENTITIES = EVERY_ENTITY;
  try {
    parser.write(text).close();
    return undefined;
  } catch (error) {
    const end = Math.min(parser.position, text.length);
    const start = Math.max(end - 1, 0);
    const cause = shown((error as Error).message.replace(/\.$/, ''));
    return malformed(start, end, `The XML is not well-formed at ${shownCharacter(text, start)}: ${cause}.`);
  }
}
