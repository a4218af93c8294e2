/** Bounds on what a file can make us do, all far above real use. */
export interface Limits {
  /** The size of one document. */
  readonly documentBytes: number;
  /** How deep elements may nest. */
  readonly depth: number;
  /** The characters that the entities of one document may expand to. */
  readonly entityCharacters: number;
  /** How many archives may lie inside each other. */
  readonly archiveDepth: number;
  /** The size of one archive entry once inflated. */
  readonly inflatedBytes: number;
}

export const DEFAULT_LIMITS: Limits = {
  documentBytes: 256 * 2 ** 20,
  depth: 100_000,
  entityCharacters: 10_000_000,
  archiveDepth: 16,
  inflatedBytes: 256 * 2 ** 20,
};
