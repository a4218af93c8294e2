import { distance } from 'fastest-levenshtein';

/** The candidates that are closest to a misspelt name, if any is close enough to have been meant. */
export function nearestNames(name: string, candidates: Iterable<string>): string[] {
  const wanted = name.toLowerCase();
  let best = Math.max(1, Math.min(4, Math.floor(name.length / 3)));
  let nearest = new Set<string>();
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > best) continue;
    const steps = distance(wanted, candidate.toLowerCase());
    if (steps < best) [best, nearest] = [steps, new Set()];
    if (steps === best) nearest.add(candidate);
  }
  return [...nearest];
}

/** A sentence that offers the nearest name, or else the given advice. */
export function suggest(name: string, candidates: Iterable<string>, advice: string): string {
  const [nearest] = nearestNames(name, candidates);
  return nearest === undefined ? advice : `Did you mean '${nearest}'?`;
}
