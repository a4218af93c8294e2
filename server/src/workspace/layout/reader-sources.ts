// What the Java of a resource factory does, where the workspace has its source.
import { basename } from 'node:path';
import { groupBy, memoize } from '../../base/groups.js';
import type { Bundle } from './bundle.js';

/** A factory makes a resource, which may extend another. */
const MOST_CLASSES = 16;
const RESOURCE_CLASS = /\b(?:new|extends)\s+(?:[\w.]+\.)?(\w*Resource\w*)/g;
const RECORDS_UNKNOWN = /^(?![ \t]*(?:\/\/|\/?\*)).*\bOPTION_RECORD_UNKNOWN_FEATURE\s*,\s*(?:Boolean\.TRUE|true)\b/m;

export class ReaderSources {
  /** The files that were read, a change of which may change an answer. */
  readonly consulted = new Set<string>();
  #byClass: Map<string, string[]> | undefined;

  constructor(
    private readonly files: readonly string[],
    private readonly bundles: readonly Bundle[],
    private readonly read: (path: string) => string | undefined,
  ) {}

  /** Whether a factory for files with this extension tells EMF to keep the features that the metamodel lacks. */
  readonly keepsUnknownFeatures = memoize((extension: string): boolean => {
    const parsers = this.bundles
      .flatMap(({ extensions }) => extensions.parsers)
      .filter(({ type }) => type === extension);
    const classes = new Set(parsers.map(({ className }) => className.slice(className.lastIndexOf('.') + 1)));
    for (const name of classes) {
      this.#byClass ??= groupBy(this.files, (path) => (path.endsWith('.java') ? basename(path, '.java') : undefined));
      for (const path of this.#byClass.get(name) ?? []) {
        this.consulted.add(path);
        const source = this.read(path) ?? '';
        if (RECORDS_UNKNOWN.test(source)) return true;
        for (const [, used] of source.matchAll(RESOURCE_CLASS)) if (classes.size < MOST_CLASSES) classes.add(used);
      }
    }
    return false;
  });
}
