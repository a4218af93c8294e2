// Strings that outlive the text which they were read from.
import { BoundedCache } from './bounded-cache.js';

/** A substring keeps its whole parent alive in V8; a property key is a string of its own. */
export function detach(substring: string): string {
  const holder: Record<string, boolean> = Object.create(null);
  holder[substring] = true;
  return Object.keys(holder)[0];
}

const MOST_INTERNED = 20_000;
const LONGEST_INTERNED = 256;
const interned = new BoundedCache<string>(MOST_INTERNED, LONGEST_INTERNED);

/** Like `detach`, and much faster for the names that every document of a workspace has. */
export function intern(substring: string): string {
  const known = interned.get(substring);
  if (known !== undefined) return known;
  const copy = detach(substring);
  return interned.keep(copy, copy);
}
