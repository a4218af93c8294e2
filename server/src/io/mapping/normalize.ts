import type { URIMap } from '../../uri/uri-map.js';
import { URI } from '../../uri/uri.js';
import { IOError } from '../io-error.js';
import type { Platform } from './platform.js';
import { joinArchiveURI, splitArchiveURI } from '../../uri/archive-uris.js';
import { withFragmentOf } from '../../uri/locations.js';
import { canonicalURI } from '../uri-spelling.js';

export interface NormalizationStep {
  /** The URI after the step. */
  readonly uri: URI;
  readonly reason: string;
  /** @internal It may go elsewhere for another asker, from another current folder, or when a file comes or goes. */
  readonly dependsOnAsker?: boolean;
}

/** A map such as `a:/` to `a:/b/` never repeats a URI, so only a count finds every cycle. */
const MOST_STEPS = 200;

/** @internal Every step from a URI to its normal form; none if it is normal. */
export function normalizationSteps(uri: URI, map: URIMap, platform: Platform, near?: URI): NormalizationStep[] {
  const steps: NormalizationStep[] = [];
  let current = uri.trimFragment();
  while (steps.length < MOST_STEPS) {
    const step = nextStep(current, map, platform, near);
    if (!step) return steps;
    current = step.uri.trimFragment();
    steps.push({ uri: withFragmentOf(uri, step.uri), reason: step.reason, dependsOnAsker: step.dependsOnAsker });
  }
  const cycle = new Set(steps.slice(MOST_STEPS / 2).map((step) => step.reason));
  const message = `The URI map leads ${uri} round in a circle (${[...cycle].join('; ')}). Remove one of these mappings.`;
  throw new IOError('unmapped-uri', uri, message);
}

function nextStep(uri: URI, map: URIMap, platform: Platform, near: URI | undefined): NormalizationStep | undefined {
  const mapping = map.lookup(uri);
  if (mapping && !mapping.result.trimFragment().equals(uri)) {
    return { uri: mapping.result, reason: `${mapping.from} is mapped to ${mapping.to}` };
  }
  if (uri.scheme === undefined) return { ...absoluteStep(uri, platform), dependsOnAsker: true };
  const located = platform.locate(uri, near);
  if (located)
    return { uri: located, reason: 'where that project or bundle lies', dependsOnAsker: platform.hasAlternatives(uri) };
  if (uri.isArchive) {
    const { container, paths } = splitArchiveURI(uri);
    const inner = nextStep(container, map, platform, near);
    const joined = inner && joinArchiveURI({ container: inner.uri, paths });
    if (joined && !joined.equals(uri)) return { ...inner, uri: joined };
  }
  const canonical = canonicalURI(uri);
  if (canonical.equals(uri)) return undefined;
  // `file:a.xmi` starts at the current folder.
  const hasAbsolutePath = /^(?:\w+:)+\//.test(uri.toString());
  return { uri: canonical, reason: 'the standard spelling', dependsOnAsker: !hasAbsolutePath };
}

function absoluteStep(uri: URI, platform: Platform): NormalizationStep {
  if (/^\/[^/]/.test(uri.toString())) {
    const inProject = URI.createURI(`platform:/resource${uri}`);
    if (platform.locate(inProject)) return { uri: inProject, reason: 'the path starts with the name of a project' };
  }
  return { uri: canonicalURI(URI.createURI(`file:${uri}`)), reason: 'a URI without a scheme names a file' };
}
