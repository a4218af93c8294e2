// A tool rewrites its stamps at each save, so two of them are no conflict: the later one counts.
import type { Fork } from './fork.js';
import { textOf } from './side.js';
import type { Parts, Values } from './values.js';

/** `name` is that of an attribute of the node, or of an element in it. */
export function isStamp(fork: Fork, node: number, name: string): boolean {
  const { version, elements } = fork.holderOf(node);
  return fork.dialect?.stamps?.test(`${version.classNameOf(elements[node])}.${name}`) ?? false;
}

export function laterStamp([, ours, theirs]: Values): Parts {
  const later = isLater(textOf(theirs) ?? '', textOf(ours) ?? '') ? theirs : ours;
  return later && [later];
}

/** The base's, our and their text before the root, each with the later of the sides' stamps. */
export function withLaterStamp({ dialect }: Fork, texts: readonly string[]): string[] {
  const pattern = dialect?.stampComment;
  const [, our, their] = texts.map((text) => pattern?.exec(text)?.[0]);
  if (!pattern || our === undefined || their === undefined) return [...texts];
  return texts.map((text) => text.replace(pattern, () => (isLater(their, our) ? their : our)));
}

/** Versions and dates compare by the numbers in them. */
function isLater(a: string, b: string): boolean {
  return a.localeCompare(b, 'en', { numeric: true }) > 0;
}
