// The search for objects that a reference could name. It reads elements, and makes objects only of those that it keeps.
import type { EObject } from '../../model/e-object.js';
import { GENERATED_ID } from '../../model/identifiers.js';
import { ECORE_NS, type EClass } from '../../model/metamodel.js';
import { segmentsOf } from '../../resource/fragment/syntax.js';
import { Handling, Role } from '../../resource/load/shape.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { URI } from '../../uri/uri.js';
import { DOCUMENT } from '../../xml/xml-tree.js';
import { ownName, type Labels } from '../../query/labels.js';
import { Match, matcherFor, Shortlist } from './proposal.js';

/** Labels of nameless objects follow references. Past this many in one search, such objects go by class and ID. */
const MOST_DERIVED_LABELS = 500;

export interface TargetQuery {
  /** Part of a name or an ID, or the start of a path. */
  readonly typed: string;
  takes(eClass: EClass): boolean;
  accepts(object: EObject): boolean;
}

/** The elements from `first` up to `end`. */
type Run = readonly [first: number, end: number];

/** Where a half-typed path can lead, and the name that its last step has begun. */
function narrow(document: LoadedDocument, typed: string): { runs: Iterable<Run>; name: string } {
  const { tree } = document;
  const segments = segmentsOf(typed);
  if (!segments) return { runs: [[DOCUMENT, tree.elementCount]], name: typed };
  const last = segments.pop() ?? '';
  if (segments.length === 0) return { runs: [[DOCUMENT, tree.elementCount]], name: /^\d*$/.test(last) ? '' : last };
  const parent = document.navigator.walk(segments).at(segments.length - 1);
  if (parent?.source !== document.objects) return { runs: [], name: '' };
  if (!last.startsWith('@'))
    return { runs: [[parent.element + 1, tree.subtreeEnd[parent.element]]], name: URI.decode(last) };

  return { runs: childrenAt(document, parent.element, last), name: '' };
}

/** The children, with all inside them, that the start of a step such as `@items.1` may come to name. */
function* childrenAt(document: LoadedDocument, parent: number, step: string): Generator<Run> {
  const { subtreeEnd } = document.tree;
  const { shapes, shapeIndex } = document.binding;
  const [, feature, separator, digits] = /^@([^.[]*)([.[]?)(\d*)/.exec(step) ?? [];
  const fits = shapes.map(({ holder }) => (separator ? holder?.name === feature : holder?.name.startsWith(feature)));
  let index = 0;
  for (let child = parent + 1; child < subtreeEnd[parent]; child = subtreeEnd[child]) {
    if (fits[shapeIndex[child]] && (digits === '' || startsWithNumber(index++, Number(digits))))
      yield [child, subtreeEnd[child]];
  }
}

function startsWithNumber(index: number, start: number): boolean {
  while (index > start && index >= 10) index = Math.floor(index / 10);
  return index === start;
}

/** By name id, whether an attribute of that name may be an ID. Only their values are worth fetching from memory. */
function idNamesOf({ tree, binding: { shapes } }: LoadedDocument): boolean[] {
  const names = tree.names.map((name) => name.endsWith(':id'));
  for (const content of new Set(shapes.map((shape) => shape.content)))
    content.attributes.forEach((slot, nameId) => (names[nameId] ||= slot?.handling === Handling.Id));
  return names;
}

function idStartsWith(document: LoadedDocument, element: number, typed: string, idNames: readonly boolean[]): boolean {
  const { narrowSource, attributeNameId, firstAttribute, valueStart, valueEnd } = document.tree;
  const last = typed.length - 1;
  const lastByte = Math.min(typed.charCodeAt(last), 0xff);
  for (let attribute = firstAttribute[element]; attribute < firstAttribute[element + 1]; attribute++) {
    if (!idNames[attributeNameId[attribute]]) continue;
    const start = valueStart[attribute];
    // IDs tend to start alike, so the last character tells them apart soonest.
    if (start + last >= valueEnd[attribute] || narrowSource.bytes[start + last] !== lastByte) continue;
    if (attribute === document.idAttributeOf(element) && narrowSource.slice(start, start + typed.length) === typed)
      return true;
  }
  return false;
}

export function isEcoreItself({ roots }: LoadedDocument): boolean {
  return roots.at(0)?.text('nsURI') === ECORE_NS;
}

/** The best matches in the documents, in their order. */
export function findTargets(documents: readonly LoadedDocument[], query: TargetQuery, labels: Labels): EObject[] {
  // Nobody looks for a name by most of a generated ID, and to label every object takes ten times as long.
  const isLikeId = GENERATED_ID.test(query.typed);
  const byId = isLikeId ? search(documents, query, labels, true) : [];
  const isId = isLikeId && (byId.length > 0 || documents.some(({ navigator }) => navigator.resolve(query.typed)));
  return isId ? byId : search(documents, query, labels, false);
}

function search(documents: readonly LoadedDocument[], query: TargetQuery, labels: Labels, isId: boolean): EObject[] {
  const shortlist = new Shortlist<EObject>();
  let derivable = MOST_DERIVED_LABELS;
  for (const document of documents) {
    const { shapes, shapeIndex } = document.binding;
    const isTaken = shapes.map(
      ({ role, eClass }) => role === Role.Object && eClass !== undefined && query.takes(eClass),
    );
    if (!isTaken.includes(true)) continue;
    const { runs, name } = narrow(document, query.typed);
    const idNames = idNamesOf(document);
    const byName = matcherFor(name);
    // People think of `EInt` as `int`.
    const match = isEcoreItself(document)
      ? (label: string): Match => Math.min(byName(label), byName(label.replace(/^E/, '')))
      : byName;
    const matchOf = (element: number): Match => {
      if (name === '' || idStartsWith(document, element, name, idNames)) return Match.Prefix;
      if (isId) return Match.None;
      const label = ownName(document, element) ?? (derivable-- > 0 ? labels.of(document.objectAt(element)) : undefined);
      return match(label ?? shapes[shapeIndex[element]].eClass?.name ?? '');
    };
    for (const [first, end] of runs) {
      for (let element = first; element < end; element++) {
        const found = isTaken[shapeIndex[element]] ? matchOf(element) : Match.None;
        if (!shortlist.hasRoomFor(found)) continue;
        const object = document.objectAt(element);
        if (query.accepts(object)) shortlist.add(object, found);
        if (shortlist.isFull) return shortlist.items;
      }
    }
  }
  return shortlist.items;
}
