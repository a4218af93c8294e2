// What a caller gives to `generate`, and gets back.
import type { URI } from '../uri/uri.js';
import type { GeneratorAdapter, GeneratorDiagnostic } from './adapter.js';

export interface GenerateOptions {
  /** An `.ecore` or a `.genmodel`, by its URI or by its path from the workspace's root. */
  readonly model: URI | string;
  /** `typescript`, `java`, `edit`, `docs`, or one that your adapters serve. */
  readonly target: string;
  /** A folder, from the workspace's root. */
  readonly out: string;
  /** They run beside the built-in adapter of the target, if it has one. */
  readonly adapters?: readonly GeneratorAdapter[];
  /** Also generate the packages that the model refers to. Default: true. */
  readonly dependencies?: boolean;
  /** Replace files that were edited or not generated. The local history keeps them. */
  readonly force?: boolean;
  /** Write nothing, and only say what a run would do. */
  readonly check?: boolean;
  /** Aborting it rejects the promise, and nothing is written. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: { done: number; total: number; subject: string }) => void;
}

export interface GenerationResult {
  /** Whether the folder now holds what the model gives. */
  readonly ok: boolean;
  /** Empty if an error stopped the run. */
  readonly files: readonly GeneratedFile[];
  readonly diagnostics: readonly GeneratorDiagnostic[];
}

export interface GeneratedFile {
  /** From the output folder, with `/`. */
  readonly path: string;
  /** `kept`: it should change but is not ours to change, and a diagnostic says why. */
  readonly status: 'created' | 'updated' | 'deleted' | 'unchanged' | 'kept';
}
