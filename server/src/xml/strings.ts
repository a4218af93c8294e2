// Strings that outlive the text which they were read from.

/** A substring keeps its whole parent alive in V8; a property key is a string of its own. */
export function detach(substring: string): string {
  const holder: Record<string, boolean> = Object.create(null);
  holder[substring] = true;
  return Object.keys(holder)[0];
}

const MOST_INTERNED = 20_000;
const LONGEST_INTERNED = 256;
const interned = new Map<string, string>();

/** Like `detach`, and much faster for the names that every document of a workspace has. */
export function intern(substring: string): string {
  let known = interned.get(substring);
  if (known !== undefined) return known;
  known = detach(substring);
  if (interned.size >= MOST_INTERNED) interned.clear();
  if (known.length <= LONGEST_INTERNED) interned.set(known, known);
  return known;
}
