import type { NormalizationStep } from '../../io/mapping/normalize.js';
import type { URI } from '../../uri/uri.js';
import { isBuiltin } from '../builtin-documents.js';
import type { ResourceSet } from '../resource-set.js';
import type { DocumentLocation } from './document-locator.js';

/** How a document part, written in the document `from`, came to its location. */
export function mappingSteps(
  set: ResourceSet,
  written: string,
  from: URI,
  { kind, uri, via }: DocumentLocation,
): NormalizationStep[] {
  if (kind === 'malformed') return [];
  const steps: NormalizationStep[] = [];
  if (via !== 'namespace') {
    const base = via.isPlatform ? "the document's place in its project" : "the document's folder";
    if (via.toString() !== written) steps.push({ uri: via, reason: `relative to ${base}` });
    steps.push(...set.uriConverter.trace(via, from));
  }
  const reached = steps.at(-1)?.uri ?? via;
  if (reached !== 'namespace' && reached.equals(uri)) return steps;
  const reason = isBuiltin(uri) ? 'built in' : via === 'namespace' ? 'declares this namespace' : 'the nearest match';
  return [...steps, { uri, reason }];
}
