import { foldName } from '../io/disk/file-identity.js';

/** Names that Windows gives to devices, whatever the extension. */
const DEVICE_NAMES = /^(?:con|prn|aux|nul|com\d|lpt\d)$/i;

export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

/** The nearest text that both Java and TypeScript take as an identifier, keywords aside. */
export function identifier(name: string): string {
  const letters = name.replace(/[^\p{L}\p{Nd}\p{Mn}\p{Mc}_$]/gu, '_');
  return /^[\p{L}_$]/u.test(letters) ? letters : `_${letters}`;
}

export function capitalized(name: string): string {
  return name.replace(/^./u, (first) => first.toUpperCase());
}

/** `XMLNamespace_map` has the words `XML`, `Namespace` and `map`. */
export function wordsOf(name: string): string[] {
  return name.split(/[\s_]+|(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u).filter(Boolean);
}

/** Hands out names that differ from each other and from the reserved ones: `name`, then `name_`, `name_2`… */
export class NameScope {
  /** Each name that was handed out or asked for, and the next suffix to try for it. */
  readonly #attempts = new Map<string, number>();

  constructor(
    private readonly isReserved: (name: string) => boolean = () => false,
    private readonly fold = (name: string) => name,
  ) {}

  /** For names that become files, which must stay apart on every file system. */
  static forFiles(isReserved?: (name: string) => boolean): NameScope {
    return new NameScope((name) => DEVICE_NAMES.test(name) || (isReserved?.(name) ?? false), foldName);
  }

  has(name: string): boolean {
    return this.#attempts.has(this.fold(name)) || this.isReserved(name);
  }

  claim(wanted: string): string {
    let attempt = this.#attempts.get(this.fold(wanted)) ?? 1;
    let name = wanted;
    for (; this.has(name); attempt++) name = `${wanted}_${attempt > 1 ? attempt : ''}`;
    this.#attempts.set(this.fold(name), 1).set(this.fold(wanted), attempt);
    return name;
  }
}
