// Puts the differences between two versions of a document into a modeller's words.
import { groupBy } from '../../base/groups.js';
import { counted, quote } from '../../base/wording.js';
import { containerOf, differencesOf, featureOf, type Difference } from '../../compare/diff/differences.js';
import type { OtherDocuments } from '../../compare/diff/targets.js';
import type { Matching } from '../../compare/matching.js';
import { DOCUMENT } from '../../xml/xml-tree.js';
import type { Change } from './change.js';
import { foldDiagrams, wordDiagram, type DiagramChange } from './diagram-changes.js';
import { Names } from './names.js';
import { wordValues } from './value-wording.js';

type Entry = Omit<Change, 'file'>;

/** More are told as one. */
const MOST_MOVES_IN_LIST = 5;

/** Without `others`, nothing is known of the history of the documents around it. */
export function describeChanges(file: string, matching: Matching, others?: OtherDocuments): Change[] {
  const [before, after] = [matching.before, matching.after].map((version) => new Names(version, others !== undefined));
  const containerOfRemoved = (old: number): number => matching.forward[containerOf(matching.before, old)];
  const differences = foldDiagrams(differencesOf(matching, others), matching.after, containerOfRemoved);
  const listOf = ({ kind, current }: Difference | DiagramChange): string | undefined =>
    kind === 'reordered' ? `${containerOf(matching.after, current)} ${featureOf(matching.after, current)}` : undefined;
  const reordered = groupBy(differences, listOf);
  return differences.flatMap((difference) => {
    const fellows = reordered.get(listOf(difference) ?? '') ?? [];
    if (fellows.length <= MOST_MOVES_IN_LIST) return { file, ...entryOf(difference, before, after) };
    return difference === fellows[0] ? { file, ...shuffleOf(after, difference.current, fellows.length) } : [];
  });
}

function entryOf(difference: Difference | DiagramChange, before: Names, after: Names): Entry {
  const { current } = difference;
  if (difference.kind === 'diagram') {
    const object = `Diagram ${quote(difference.title)}`;
    const message = `${object}: ${wordDiagram(difference, before, after)}`;
    return { kind: 'changed', message, object, line: after.lineOf(current) };
  }
  const { old } = difference;
  const [names, element] = difference.kind === 'removed' ? [before, old] : [after, current];
  const object = names.describe(element);
  const target = names.objectAt(element);
  const fragment = target && names.version.document.navigator.fragmentOf(target);
  const subject = { object, line: names.lineOf(element), fragment };
  if (difference.kind === 'changed') {
    const { feature } = difference;
    const [was, is] = [
      { names: before, values: difference.before },
      { names: after, values: difference.after },
    ];
    const [from, to] = [was, is].map((side) => side.values.map((value) => side.names.textOf(value)));
    const { words, lines } = wordValues(was, is);
    const message = `${after.pathOf(current)}: ${feature} ${words}`;
    return { kind: 'changed', message, ...subject, feature, before: from, after: to, lines };
  }
  const feature = featureOf(names.version, element) || undefined;
  const place = placeOf(names, element);
  const inPlace = (words: string): string => (feature === undefined ? words : `${place}: ${words}`);
  if (difference.kind === 'added' || difference.kind === 'removed')
    return { kind: difference.kind, message: inPlace(`${difference.kind} ${object}`), ...subject, feature };
  if (difference.kind === 'reordered')
    return { kind: 'moved', message: inPlace(`moved ${object} ${positionOf(after, current)}`), ...subject, feature };
  const [source, oldFeature] = [placeOf(before, old), featureOf(before.version, old)];
  const route = source === place ? `${oldFeature} to ${feature} in ${place}` : `${source} to ${place}`;
  return {
    kind: 'moved',
    message: `${object}: moved from ${route}`,
    ...subject,
    feature,
    before: [source],
    after: [place],
  };
}

function shuffleOf(names: Names, element: number, count: number): Entry {
  const feature = featureOf(names.version, element) || undefined;
  const message = `${placeOf(names, element)}: ${feature ?? 'objects'} reordered by ${counted(count, 'move')}`;
  return { kind: 'moved', message, object: names.describe(element), line: names.lineOf(element), feature };
}

function placeOf(names: Names, element: number): string {
  const container = containerOf(names.version, element);
  return container === DOCUMENT ? 'the top level' : names.pathOf(container);
}

function positionOf(names: Names, element: number): string {
  const { tree } = names.version;
  let previous = element - 1;
  while (previous > tree.parent[element] && tree.parent[previous] !== tree.parent[element])
    previous = tree.parent[previous];
  const isFirst =
    previous === tree.parent[element] || featureOf(names.version, previous) !== featureOf(names.version, element);
  return isFirst ? 'to the front' : `after ${names.describe(previous)}`;
}
