import type { EObject } from '../model/e-object.js';
import type { Severity } from '../resource/diagnostic.js';
import type { Range } from '../xml/line-index.js';

/**
 * Generates for some of a metamodel's objects. It is asked about each package and each classifier, and about the
 * objects that `parent` and `children` bring in. What a step throws becomes an error, and then nothing is written.
 */
export interface GeneratorAdapter {
  canGenerate(object: EObject, target: string): boolean;
  /** An object to take before this one. */
  parent?(object: EObject): EObject | undefined;
  /** Objects to take after this one, such as a class's features. */
  children?(object: EObject): Iterable<EObject>;
  /** Runs for every object before any `generate`. */
  preGenerate?(object: EObject, context: GeneratorContext): void | Promise<void>;
  generate?(object: EObject, context: GeneratorContext): void | Promise<void>;
  /** Runs after every `generate`, the last object first. */
  postGenerate?(object: EObject, context: GeneratorContext): void | Promise<void>;
}

/** What the steps of one run share. Paths start at the output folder and are written with `/`. */
export interface GeneratorContext {
  readonly target: string;
  /** Whether the object is in a package that the model only refers to. */
  isDependency(object: EObject): boolean;
  /** Gives a file its content. Text takes the encoding and line ends that the file already has. */
  emit(path: string, content: string | Uint8Array): void;
  /** Updates a file that belongs to the user. Its text is empty if it is new. It is never deleted. */
  merge(path: string, update: (text: string) => string): void;
  /** After an error, nothing is written. */
  report(severity: Severity, message: string, object?: EObject): void;
}

export interface GeneratorDiagnostic {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  /** A path from the workspace's root, or a URI. */
  readonly file?: string;
  readonly range?: Range;
}
