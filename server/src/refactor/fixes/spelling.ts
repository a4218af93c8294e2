// Tells a slip of the finger, which is safe to mend unasked, from a name that is merely similar.
import { nearestNames } from '../../base/nearest-name.js';
import { isOutdatedRoot } from '../../dialects/dialects.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { MOST_CHOICES, type FixContext } from './fix.js';

const SHORTEST_SLIP = 4;
const LONGEST_SLIP = 80;

export interface Correction {
  readonly name: string;
  readonly isSafe: boolean;
}

/**
 * Whether two names differ only in case, by two swapped letters, or by one small letter after the first. A digit, a
 * capital or the first letter is what tells `Port1`, `PortA` and `getValue` from their siblings.
 */
export function isSlip(written: string, meant: string): boolean {
  if (written.toLowerCase() === meant.toLowerCase()) return true;
  if (Math.max(written.length, meant.length) < SHORTEST_SLIP) return false;
  let head = 0;
  while (head < written.length && written[head] === meant[head]) head++;
  let tail = 0;
  while (head + tail < Math.min(written.length, meant.length) && written.at(-tail - 1) === meant.at(-tail - 1)) tail++;
  const [was, is] = [written, meant].map((name) => name.slice(head, name.length - tail));
  if (was.length === 2 && was[1] + was[0] === is) return /^\p{L}+$/u.test(was);
  const followsWord = /\p{L}/u.test(written[head - 1] ?? '');
  return followsWord && was.length <= 1 && is.length <= 1 && /^\p{Ll}+$/u.test(was + is);
}

/** Two names that are a slip apart have one of these in common. */
function slipKeysOf(name: string): string[] {
  if (name.length > LONGEST_SLIP) return [];
  const lower = name.toLowerCase();
  return [lower, ...Array.from({ length: lower.length }, (_, at) => lower.slice(0, at) + lower.slice(at + 1))];
}

/** The names that are right in one place. Slips are found by look-up, as thousands of problems may ask. */
export class Vocabulary {
  readonly #names: readonly string[];
  readonly #bySlipKey = new Map<string, string[]>();

  constructor(names: Iterable<string>, maySlip: (name: string) => boolean = () => true) {
    this.#names = [...new Set(names)];
    for (const name of this.#names.filter(maySlip)) {
      for (const key of slipKeysOf(name)) {
        const known = this.#bySlipKey.get(key);
        if (known) known.push(name);
        else this.#bySlipKey.set(key, [name]);
      }
    }
  }

  /** What may have been meant, among the names that would fit. */
  correct(context: FixContext, written: string, fits: (name: string) => boolean = () => true): Correction[] {
    const close = new Set(slipKeysOf(written).flatMap((key) => this.#bySlipKey.get(key) ?? []));
    const slips = [...close].filter((name) => name !== written && isSlip(written, name) && fits(name));
    const similar = slips.length > 0 || context.wantsOnlySafe ? slips : nearestNames(written, this.#names).filter(fits);
    return similar.slice(0, MOST_CHOICES).map((name) => ({ name, isSafe: slips.length === 1 }));
  }
}

/** In a file that its tool will migrate, an unknown name is more likely an old one than a slip. */
export function isCurrent(document: LoadedDocument): boolean {
  return !document.isLegacy && !document.roots.some(isOutdatedRoot);
}
