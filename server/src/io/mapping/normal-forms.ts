import type { URIMap } from '../../uri/uri-map.js';
import type { URI } from '../../uri/uri.js';
import { BoundedCache } from '../../base/bounded-cache.js';
import { normalizationSteps } from './normalize.js';
import type { Platform } from './platform.js';

const MOST_REMEMBERED = 10_000;
const LONGEST_REMEMBERED = 1024;

/** Normalizes URIs, and remembers those whose normal form depends on nothing but the map and the platform. */
export class NormalForms {
  readonly #known = new BoundedCache<URI>(MOST_REMEMBERED, LONGEST_REMEMBERED);
  #version = 0;

  constructor(
    private readonly map: URIMap,
    private readonly platform: Platform,
  ) {}

  of(uri: URI, near: URI | undefined): URI {
    const version = this.map.version + this.platform.version;
    if (version !== this.#version) this.#known.clear();
    this.#version = version;
    const known = this.#known.get(uri.toString());
    if (known) return known;
    const steps = normalizationSteps(uri, this.map, this.platform, near);
    const normal = steps.at(-1)?.uri ?? uri;
    return steps.some(({ dependsOnAsker }) => dependsOnAsker) ? normal : this.#known.keep(uri.toString(), normal);
  }
}
