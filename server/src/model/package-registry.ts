import { builtinPackage } from './builtin/index.js';
import type { EPackage } from './metamodel.js';

/** Packages by namespace URI. Ecore, XMLType, the XML namespace and GenModel are always there. */
export class PackageRegistry {
  readonly #packages = new Map<string, EPackage>();

  get(nsURI: string): EPackage | undefined {
    return this.#packages.get(nsURI) ?? builtinPackage(nsURI);
  }

  set(nsURI: string, ePackage: EPackage): void {
    this.#packages.set(nsURI, ePackage);
  }

  /** Registers a package and its subpackages, each under its own `nsURI`. */
  add(ePackage: EPackage): void {
    const pending = [ePackage];
    for (const next of pending) {
      if (next.nsURI) this.set(next.nsURI, next);
      pending.push(...next.eSubpackages);
    }
  }

  delete(nsURI: string): boolean {
    return this.#packages.delete(nsURI);
  }

  /** The namespaces that were registered here. */
  keys(): IterableIterator<string> {
    return this.#packages.keys();
  }
}
