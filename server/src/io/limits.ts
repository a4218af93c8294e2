import { DEFAULT_XML_LIMITS } from '../xml/scanner.js';

/** Bounds on what a file can make us do, all far above real use. */
export interface Limits {
  /** The size of one document. */
  readonly documentBytes: number;
  /** How deep elements may nest. */
  readonly depth: number;
  /** The characters that the entities of one document may expand to. */
  readonly entityCharacters: number;
  /** The elements, attributes, references and the like of one document. */
  readonly nodes?: number;
  /** How many archives may lie inside each other. */
  readonly archiveDepth: number;
  /** The size of one archive entry once inflated. */
  readonly inflatedBytes: number;
}

export const DEFAULT_LIMITS: Required<Limits> = {
  documentBytes: 256 * 2 ** 20,
  ...DEFAULT_XML_LIMITS,
  archiveDepth: 16,
  inflatedBytes: 256 * 2 ** 20,
};

/** @internal A workspace sets its own limits, so these bound them in turn. A string holds just under 512 MiB. */
export const HIGHEST_LIMITS: Required<Limits> = {
  documentBytes: 500 * 2 ** 20,
  depth: 1_000_000,
  entityCharacters: 100_000_000,
  nodes: 100_000_000,
  archiveDepth: 64,
  inflatedBytes: 2 ** 30,
};

/** @internal */
export function boundLimits(limits: Limits): Limits {
  const names = Object.keys(HIGHEST_LIMITS) as (keyof Limits)[];
  return names.reduce(
    (bound, name) => ({ ...bound, [name]: Math.min(limits[name] ?? DEFAULT_LIMITS[name], HIGHEST_LIMITS[name]) }),
    limits,
  );
}
