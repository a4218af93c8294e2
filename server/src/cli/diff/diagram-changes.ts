// Gathers the many differences within a diagram, to tell them in one line.
import { addTo } from '../../base/groups.js';
import { listOf, quote } from '../../base/wording.js';
import type { Difference } from '../../compare/diff/differences.js';
import type { Version } from '../../compare/version.js';
import { Pictures, type Picture } from '../../render/pictures.js';
import { NONE } from '../../xml/xml-tree.js';
import type { Names } from './names.js';

/** What people write into a diagram, such as a note. It is no layout. */
const WRITTEN = /^(content|documentation|description)$/;
/** Features that say what a shape stands for. */
const SHOWS = /^(name|element|bpmnElement|archimate(Element|Relationship)|relationship|model)$/;
/** Classes that say how a shape looks, and stand for nothing in the model. */
const NOT_SHOWN =
  /style|anchor|bounds|point$|label|decoration|compartment|annotation|filter|entry|details|^(feature|propert)/i;

export interface DiagramChange {
  readonly kind: 'diagram';
  readonly title: string;
  readonly current: number;
  readonly differences: Difference[];
}

/** By element: the diagram that it is part of. */
function diagramsIn({ document, tree }: Version): (Picture | undefined)[] {
  const pictures = new Pictures(document);
  const owners = new Array<Picture | undefined>(tree.elementCount);
  for (const picture of pictures.holdsDiagrams ? pictures.all() : []) {
    for (const { element } of picture.tags.filter(({ file }) => file.tree === tree))
      owners.fill(picture, element, tree.subtreeEnd[element]);
  }
  return owners;
}

/** The differences, with one entry in place of those inside each diagram that both versions have. */
export function foldDiagrams(
  differences: readonly Difference[],
  after: Version,
  /** Of a removed element: its container in the later version. */
  containerOfRemoved: (old: number) => number,
): (Difference | DiagramChange)[] {
  const owners = differences.length > 0 ? diagramsIn(after) : [];
  const folded = new Map<Picture, Difference[]>();
  return differences.flatMap((difference): Difference | DiagramChange | [] => {
    const element = difference.kind === 'removed' ? containerOfRemoved(difference.old) : difference.current;
    const picture = owners[element];
    const isWhole = picture?.tags.some((tag) => tag.element === difference.current);
    const isToldApart =
      difference.kind === 'changed'
        ? (isWhole && difference.feature === 'name') ||
          (WRITTEN.test(difference.feature) && difference.after.every(({ ordinal }) => ordinal === NONE))
        : isWhole;
    if (!picture || isToldApart) return difference;
    addTo(folded, picture, difference);
    const all = folded.get(picture) ?? [];
    return all.length > 1 ? [] : { kind: 'diagram', title: picture.title, current: element, differences: all };
  });
}

export function wordDiagram({ differences }: DiagramChange, before: Names, after: Names): string {
  const labelsOf = (kind: 'added' | 'removed', names: Names): Set<string> =>
    new Set(
      differences.flatMap((difference) => {
        const element = kind === 'added' ? difference.current : difference.old;
        if (element === NONE || NOT_SHOWN.test(names.version.classNameOf(element))) return [];
        if (difference.kind === 'changed' && SHOWS.test(difference.feature))
          return difference[kind === 'added' ? 'after' : 'before'].map((value) => quote(names.textOf(value)));
        if (difference.kind !== kind) return [];
        const label = names.labelOf(element)?.replace(/^→ /, '');
        return label === undefined ? [] : quote(label);
      }),
    );
  const [added, removed] = [labelsOf('added', after), labelsOf('removed', before)];
  const parts = [
    ['now shows', [...added].filter((label) => !removed.has(label))] as const,
    ['no longer shows', [...removed].filter((label) => !added.has(label))] as const,
  ].flatMap(([verb, labels]) => (labels.length > 0 ? `${verb} ${listOf(labels)}` : []));
  return parts.join('; ') || 'layout or appearance changed';
}
