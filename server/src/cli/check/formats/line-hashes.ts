// The fingerprints by which GitHub knows an alert again. Its upload action warns of any that it computes differently.

/** So many characters count from the start of a line, without blanks. They may reach into the next lines. */
const WINDOW = 100;
const BASE = 37n;
const PADDING = '\uffff'.padEnd(WINDOW, '\0');

function hashOf(window: string): string {
  let hash = 0n;
  for (let at = 0; at < WINDOW; at++) hash = BigInt.asUintN(64, hash * BASE + BigInt(window.charCodeAt(at)));
  return hash.toString(16);
}

/** By line, from zero: a hash, and the number of lines up to this one that have it. */
export function lineHashes(text: string, lines: readonly number[]): Map<number, string> {
  const packed = text.replace(/\r\n?/g, '\n').replace(/[ \t]+/g, '') + PADDING;
  const starts = [0];
  for (let end = packed.indexOf('\n'); end >= 0; end = packed.indexOf('\n', end + 1)) starts.push(end + 1);
  const windowAt = (start: number): string => packed.slice(start, start + WINDOW);
  const wanted = new Set(lines.filter((line) => line < starts.length));
  const counts = new Map([...wanted].map((line) => [windowAt(starts[line]), 0]));
  const hashes = new Map<number, string>();
  for (let line = 0; hashes.size < wanted.size; line++) {
    const window = windowAt(starts[line]);
    const earlier = counts.get(window);
    if (earlier === undefined) continue;
    counts.set(window, earlier + 1);
    if (wanted.has(line)) hashes.set(line, `${hashOf(window)}:${earlier + 1}`);
  }
  return hashes;
}
