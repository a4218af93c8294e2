import { compareText, sortedBy } from '../../base/order.js';
import { sharedPrefixLength } from '../../io/mapping/nearest.js';
import type { Platform } from '../../io/mapping/platform.js';
import type { URI } from '../../uri/uri.js';

type Projects = Pick<Platform, 'rootOf'>;

/** A document that declares a namespace. */
export interface Candidate {
  readonly uri: URI;
  readonly external: boolean;
  /** Under src/, bin/ or target/, where generators and builds leave copies. */
  readonly isCopy: boolean;
  readonly registration: Registration;
}

/** How plainly a plugin.xml says that a document is the one. */
export enum Registration {
  None,
  /** Its project or jar registers the namespace. */
  ByBundle,
  /** The registration names it, or the generator model beside it. */
  ByLocation,
}

/** Sharing only a folder such as tests/ or plugins/ does not make an unregistered metamodel the one that is meant. */
const CLEARLY_CLOSER_SEGMENTS = 2;

/**
 * The candidates that a document may mean. A copy counts only if there is nothing else, and then one under src/ before
 * a build's. But src/ is also where some keep their only metamodel, so one there counts for the documents around it.
 */
export function eligibleFor(
  ranked: readonly Candidate[],
  near: URI | undefined,
  platform: Projects,
): readonly Candidate[] {
  const originals = ranked.filter(({ isCopy }) => !isCopy);
  if (originals.length === ranked.length) return ranked;
  const sources = ranked.filter(({ uri }) => !uri.segments.some((name) => name === 'bin' || name === 'target'));
  if (originals.length === 0) return sources.length > 0 ? sources : ranked;
  if (!near) return originals;
  const closest = Math.max(...originals.map(({ uri }) => sharedPrefixLength(uri, near)));
  const isOwn = ({ uri }: Candidate): boolean => {
    const project = platform.rootOf(uri);
    const inProject = originals.filter((original) => project && platform.rootOf(original.uri)?.equals(project));
    if (inProject.some(({ registration }) => registration !== Registration.None)) return false;
    const isBeside = uri.trimSegments(1).equals(near.trimSegments(1));
    return sharedPrefixLength(uri, near) > closest && (inProject.length === 0 || isBeside);
  };
  return ranked.filter((each) => !each.isCopy || (sources.includes(each) && isOwn(each)));
}

/** Of eligible candidates, the nearest if it is really near, else the registered one. */
export function choosePackage(ranked: readonly Candidate[], near: URI, platform: Projects): Candidate {
  if (ranked.length === 1) return ranked[0];
  const closeness = (candidate: Candidate): number => sharedPrefixLength(candidate.uri, near);
  const nearestOf = (some: readonly Candidate[]): Candidate | undefined =>
    sortedBy(some, (each) => -closeness(each)).at(0);
  const project = platform.rootOf(near);
  const inProject = nearestOf(ranked.filter(({ uri }) => project && platform.rootOf(uri)?.equals(project)));
  if (inProject) return inProject;

  const nearest = nearestOf(ranked)!;
  const registered = nearestOf(ranked.filter(({ registration }) => registration !== Registration.None));
  if (!registered) return nearest;
  const lead = closeness(nearest) - closeness(registered);
  if (nearest === registered || lead >= CLEARLY_CLOSER_SEGMENTS) return nearest;
  return nearest.uri.trimSegments(1).equals(near.trimSegments(1)) ? nearest : registered;
}

/** The chosen candidate, then those that have as good a claim: only a tie-break or a rule of thumb put them behind. */
export function contenders(eligible: readonly Candidate[], near: URI, platform: Projects): Candidate[] {
  const chosen = choosePackage(eligible, near, platform);
  const project = platform.rootOf(near);
  const isInProject = ({ uri }: Candidate): boolean => !!project && !!platform.rootOf(uri)?.equals(project);
  const rivals = eligible.filter((other) => {
    if (other === chosen || (isInProject(chosen) && !isInProject(other))) return false;
    const lead = sharedPrefixLength(chosen.uri, near) - sharedPrefixLength(other.uri, near);
    return lead < 0 || (lead === 0 && other.registration >= chosen.registration);
  });
  return [chosen, ...rivals];
}

/** Puts the best first, whatever the order in which they are given. */
export function compareStanding(a: Candidate, b: Candidate): number {
  const isRegistered = ({ registration }: Candidate): number => Number(registration !== Registration.None);
  return (
    isRegistered(b) - isRegistered(a) ||
    Number(a.isCopy) - Number(b.isCopy) ||
    Number(a.external) - Number(b.external) ||
    b.registration - a.registration ||
    a.uri.segments.length - b.uri.segments.length ||
    compareText(a.uri.toString(), b.uri.toString())
  );
}
