import { counted, quote } from '../../base/wording.js';
import { writtenName } from '../../dialects/dialects.js';
import type { EObject } from '../../model/e-object.js';
import { describeObject } from '../../model/label.js';
import { suggest } from '../../base/nearest-name.js';
import type { FragmentNavigator } from './navigator.js';
import { parseStep, segmentsOf, withoutLabel } from './syntax.js';

/** More names than this are not searched for a near miss: thousands of broken references may ask. */
const MOST_CANDIDATES = 500;
const REPOINT = 'Point the reference at an existing object, or restore the missing one.';

/** Says which part of a fragment leads nowhere in the named place, and how to mend it. */
export function explainFragment(navigator: FragmentNavigator, fragment: string, place: string): string {
  if (fragment === '') return `The reference names no object in ${place}. Add '#' and an ID or a path.`;
  const segments = segmentsOf(fragment);
  if (!segments) {
    const hint = fragment === '0' ? ' To EMF, an ID attribute with its default value, such as 0, is not set.' : '';
    return `No object has the ID ${quote(withoutLabel(fragment))} in ${place}.${hint} ${REPOINT}`;
  }
  const reached = navigator.walk(segments);
  const last = reached.at(-1);
  const why = last
    ? explainStep(navigator, last, segments[reached.length])
    : `there is no root ${quote(segments[0])} among its ${navigator.view.roots.length}. ${REPOINT}`;
  return `${quote(fragment)} leads nowhere in ${place}: ${why}`;
}

function explainStep(navigator: FragmentNavigator, object: EObject, segment: string): string {
  const id = navigator.view.idInStep(segment);
  if (id !== undefined) return `no object has the ID ${quote(id)}. ${REPOINT}`;
  const step = parseStep(segment);
  const owner = describeObject(object);
  if (step.kind === 'malformed')
    return `${quote(segment)} is no step. Write a name, @feature.0 or @feature[key='value'].`;
  if (step.kind !== 'feature' && step.kind !== 'keys') {
    const index = navigator.namesIn(object);
    const advice = suggest(step.name ?? '', index.size > MOST_CANDIDATES ? [] : index.names, REPOINT);
    return `${owner} holds nothing named ${quote(segment)}. ${advice}`;
  }
  const feature = navigator.featureOf(object, step.feature);
  if (!feature) {
    return `${owner} has no ${quote(step.feature)}. ${suggest(step.feature, object.features.map(writtenName), REPOINT)}`;
  }
  const list = `${quote(feature.name)} of ${owner}`;
  if (step.kind === 'keys') return `nothing in ${list} has ${segment.slice(segment.indexOf('['))}. ${REPOINT}`;
  if (!feature.inferred && feature.many && step.index === undefined)
    return `${list} is a list. Add an index, such as '.0'.`;
  if (!feature.many && step.index !== undefined) return `${list} is no list. Remove the index.`;
  const count = navigator.view.values(object, feature).length;
  return `${list} holds ${counted(count, 'item')}, counted from 0. ${REPOINT}`;
}
