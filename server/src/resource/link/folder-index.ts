import { groupBy } from '../../base/groups.js';
import type { URIConverter } from '../../io/uri-converter.js';
import { uriBelow } from '../../uri/locations.js';
import type { URI } from '../../uri/uri.js';

/** Symbolic links may lead in a circle. */
const MOST_FOLDERS = 20_000;

type KeyOf = (name: string) => string | undefined;

/** Finds files by name at any depth below a folder. It lists the folder anew when what it remembers gives no file. */
export class FolderIndex {
  readonly #listings = new Map<string, { keyOf: KeyOf; paths: Map<string, string[]> }>();

  constructor(private readonly uriConverter: URIConverter) {}

  /** The paths, from a folder whose URI ends in `/`, of the files whose names give the key. */
  find(folder: URI, keyOf: KeyOf, key: string): string[] {
    const known = this.#listings.get(folder.toString());
    const remembered = (known?.keyOf === keyOf && known.paths.get(key)) || [];
    const found = remembered.filter((path) => this.uriConverter.exists(uriBelow(folder, path)));
    if (found.length > 0) return found;
    const paths = groupBy(this.#list(folder, keyOf), (path) => keyOf(path.slice(path.lastIndexOf('/') + 1)));
    this.#listings.set(folder.toString(), { keyOf, paths });
    return paths.get(key) ?? [];
  }

  *#list(top: URI, keyOf: KeyOf): Iterable<string> {
    const { uriConverter } = this;
    const folders = [''];
    for (const folder of folders) {
      for (const name of uriConverter.list(uriBelow(top, folder))) {
        const path = folder + name;
        if (keyOf(name) !== undefined) yield path;
        else if (name.startsWith('.') || folders.length >= MOST_FOLDERS) continue;
        else if (uriConverter.getAttributes(uriBelow(top, path)).directory) folders.push(`${path}/`);
      }
    }
  }
}
