// The search for objects that a reference could name. It reads elements, and makes objects only of those that it keeps.
import type { EObject } from '../../model/e-object.js';
import type { EClass } from '../../model/metamodel.js';
import { segmentsOf } from '../../resource/fragment/syntax.js';
import { Role } from '../../resource/load/shape.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { URI } from '../../uri/uri.js';
import { DOCUMENT, NONE } from '../../xml/xml-tree.js';
import { ownName, type Labels } from '../labels.js';
import { Match, matcherFor, Shortlist } from './proposal.js';

/** Labels of nameless objects follow references. Past this many in one search, such objects go by class and ID. */
const MOST_DERIVED_LABELS = 1000;

export interface TargetQuery {
  /** Part of a name or an ID, or the start of a path. */
  readonly typed: string;
  takes(eClass: EClass): boolean;
  readonly excluded: ReadonlySet<EObject | undefined>;
}

/** The elements from `first` up to `end`. */
type Run = readonly [first: number, end: number];

/** Where a half-typed path can lead, and the name that its last step has begun. */
function narrow(document: LoadedDocument, typed: string): { runs: Run[]; name: string } {
  const { tree } = document;
  const segments = segmentsOf(typed);
  if (!segments) return { runs: [[DOCUMENT, tree.elementCount]], name: typed };
  const last = segments.pop() ?? '';
  if (segments.length === 0) return { runs: [[DOCUMENT, tree.elementCount]], name: /^\d*$/.test(last) ? '' : last };
  const parent = document.navigator.walk(segments).at(segments.length - 1);
  if (parent?.document !== document) return { runs: [], name: '' };
  if (!last.startsWith('@'))
    return { runs: [[parent.element + 1, tree.subtreeEnd[parent.element]]], name: URI.decode(last) };

  const [, feature, separator, digits] = /^@([^.[]*)([.[]?)(\d*)/.exec(last) ?? [];
  const runs: Run[] = [];
  let index = 0;
  for (const child of tree.children(parent.element)) {
    const name = document.shapeOf(child).holder?.name ?? '';
    const fits = separator === '' ? name.startsWith(feature) : name === feature && String(index++).startsWith(digits);
    if (fits) runs.push([child, tree.subtreeEnd[child]]);
  }
  return { runs, name: '' };
}

/** The best matches in the documents, in their order. */
export function findTargets(documents: readonly LoadedDocument[], query: TargetQuery, labels: Labels): EObject[] {
  const shortlist = new Shortlist<EObject>();
  let derivable = MOST_DERIVED_LABELS;
  for (const document of documents) {
    const { tree } = document;
    const { shapes, shapeIndex } = document.binding;
    const isTaken = shapes.map(
      ({ role, eClass }) => role === Role.Object && eClass !== undefined && query.takes(eClass),
    );
    if (!isTaken.includes(true)) continue;
    const { runs, name } = narrow(document, query.typed);
    const match = matcherFor(name);
    const hasIds = document.binding.xmiIds.size + document.binding.attributeIds.size > 0;
    const matchOf = (element: number): Match => {
      if (name === '') return Match.Prefix;
      const id = hasIds ? document.idAttributeOf(element) : NONE;
      if (id !== NONE && tree.source.startsWith(name, tree.valueStart[id])) return Match.Prefix;
      const label = ownName(document, element) ?? (derivable-- > 0 ? labels.of(document.objectAt(element)) : undefined);
      return match(label ?? shapes[shapeIndex[element]].eClass?.name ?? '');
    };
    for (const [first, end] of runs) {
      for (let element = first; element < end; element++) {
        const found = isTaken[shapeIndex[element]] ? matchOf(element) : Match.None;
        if (!shortlist.hasRoomFor(found)) continue;
        const object = document.objectAt(element);
        if (!query.excluded.has(object)) shortlist.add(object, found);
        if (shortlist.isFull) return shortlist.items;
      }
    }
  }
  return shortlist.items;
}
