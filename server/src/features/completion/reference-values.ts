// References: the path of a document, or an object in one.
import { sortedBy } from '../../base/order.js';
import type { EObject } from '../../model/e-object.js';
import { isEcore } from '../../model/ecore-objects.js';
import { ecoreClass } from '../../model/builtin/index.js';
import { ECORE_NS, type EClass, type EStructuralFeature } from '../../model/metamodel.js';
import { documentOf } from '../../resource/document-objects.js';
import { findHash } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import { isEcoreStyle, needsProxyType, ReferenceSpeller } from '../../resource/write/reference-speller.js';
import { URI } from '../../uri/uri.js';
import { isSpace, skipSpaceBack } from '../../base/search.js';
import { containingClass, erasedType, oppositeOf } from '../../validation/ecore/sound-targets.js';
import { NONE, type Span, type XmlTree } from '../../xml/xml-tree.js';
import { Labels, ownName } from '../../query/labels.js';
import { ancestryOf } from '../object-summary.js';
import { runAround, type ValueCursor } from './cursor.js';
import type { Drafts } from './drafts.js';
import { declaredClass } from './known-classes.js';
import { proposePaths } from './paths.js';
import type { Insertion, Offer, Proposal } from './proposal.js';
import { findTargets, isEcoreItself } from './targets.js';

/** Where a reference is being written. */
export interface Slot {
  readonly form: 'href' | 'idref' | 'word';
  /** The element of the object that refers. */
  readonly owner: number;
  readonly feature: EStructuralFeature;
}

/** A longer list is not searched for the targets that it has already. */
const LONGEST_CHECKED_LIST = 20_000;
const COMMON_TYPES = ['EString', 'EInt', 'EBoolean', 'EDouble', 'ELong', 'EFloat', 'EDate'];

/** The segment of a path that the cursor is in. */
export function offerPath(
  drafts: Drafts,
  { attribute, word, offset }: ValueCursor,
  afterFile: string,
): Offer | undefined {
  const { tree } = drafts.document;
  const hash = findHash(tree.narrowSource, word.start, word.end);
  if (hash !== NONE && hash < offset) return undefined;
  const start = word.start + tree.source.slice(word.start, offset).lastIndexOf('/') + 1;
  const pathEnd = hash === NONE ? word.end : hash;
  const slash = tree.source.slice(offset, pathEnd).indexOf('/');
  const proposals = proposePaths(drafts.document, {
    folder: tree.decode(word.start, start),
    name: tree.decode(start, offset),
    afterFile: hash === NONE ? afterFile : '',
    escape: (text) => drafts.escape(attribute, text),
  });
  return { span: { start, end: slash < 0 ? pathEnd : offset + slash + 1 }, proposals };
}

export function offerReference(drafts: Drafts, cursor: ValueCursor, slot: Slot): Offer | undefined {
  const { document } = drafts;
  const { source } = document.tree;
  const { word, offset } = cursor;
  const hash = findHash(document.tree.narrowSource, word.start, word.end);
  const targetsIn = (documents: readonly LoadedDocument[], start: number): Offer => {
    const span = { start, end: word.end };
    return { span, proposals: proposeTargets(drafts, cursor, slot, documents, span) };
  };
  if (hash !== NONE && hash < offset) {
    const named = hash === word.start ? document : documentNamed(document, document.tree.decode(word.start, hash));
    return named && targetsIn([named], hash + 1);
  }
  if (slot.form === 'idref' || (source[word.start] === '/' && slot.form === 'word' && offset > word.start)) {
    return targetsIn([document], word.start);
  }

  const paths = offerPath(drafts, cursor, '#');
  if (paths && (paths.span.start > word.start || (hash !== NONE && offset > word.start))) return paths;
  const { span, proposals: targets } = targetsIn(documentsInReach(document, slot.feature), word.start);
  const wantsPaths =
    paths?.span.end === span.end && (slot.form === 'href' || isEcoreStyle(document.uri) || offset > word.start);
  const files = wantsPaths ? [...paths.proposals] : [];
  return {
    span,
    proposals: slot.form === 'href' && offset > word.start ? [...files, ...targets] : [...targets, ...files],
  };
}

function documentNamed(document: LoadedDocument, part: string): LoadedDocument | undefined {
  const { resourceSet } = document;
  const { kind, uri } = document.links.locate(part);
  const isModel = kind === 'found' && (resourceSet.supplies(uri) || resourceSet.isModelDocument(uri));
  return isModel ? resourceSet.documentAt(uri) : undefined;
}

/** The document and those that it refers to; for a type in a metamodel, also Ecore itself. */
function documentsInReach(document: LoadedDocument, feature: EStructuralFeature): LoadedDocument[] {
  const documents = new Set([
    document,
    ...document.links.documentParts.flatMap((part) => documentNamed(document, part) ?? []),
  ]);
  const hasEcore = [...documents].some(isEcoreItself);
  const takesTypes = feature.eType?.key === ecoreClass('EClassifier').key;
  const ecore = takesTypes && !hasEcore ? document.resourceSet.documentAt(URI.createURI(ECORE_NS)) : undefined;
  return ecore ? [...documents, ecore] : [...documents];
}

/** Ecore's constraints ask more of `eType` than its declaration does. */
function expectedClass(document: LoadedDocument, { owner, feature }: Slot): EClass | undefined {
  const object = feature.name === 'eType' ? document.objectAround(owner) : undefined;
  if (object && isEcore(object, 'EAttribute')) return ecoreClass('EDataType');
  return object && isEcore(object, 'EReference') ? ecoreClass('EClass') : declaredClass(document, owner, feature);
}

/** Each must be declared in the other's type, as far as those are set, and the candidate must have no other opposite. */
function canBeOpposites(reference: EObject, candidate: EObject): boolean {
  if (!isEcore(reference, 'EReference') || !isEcore(candidate, 'EReference')) return true;
  const leadsTo = (from: EObject, to: EObject): boolean => [undefined, containingClass(to)].includes(erasedType(from));
  const isFree = [undefined, reference].includes(oppositeOf(candidate));
  return candidate !== reference && isFree && leadsTo(reference, candidate) && leadsTo(candidate, reference);
}

/** A name that was typed in full comes first. Before anything is typed, Ecore's common types lead its others. */
function likeliestFirst(targets: EObject[], typed: string): EObject[] {
  const word = typed.toLowerCase();
  const rankOf = (target: EObject): number => {
    const home = documentOf(target);
    const name = (home && ownName(home, target.element)) ?? '';
    const isBuiltIn = home !== undefined && isEcoreItself(home);
    if (word !== '') return Number(![word, isBuiltIn ? `e${word}` : word].includes(name.toLowerCase()));
    return !isBuiltIn ? -1 : COMMON_TYPES.includes(name) ? COMMON_TYPES.indexOf(name) : COMMON_TYPES.length;
  };
  return sortedBy(targets, rankOf);
}

/** The other targets in the same list. */
function listedTargets(
  document: LoadedDocument,
  { value, word }: ValueCursor,
  { owner, feature }: Slot,
): Set<EObject | undefined> {
  const isChecked = feature.unique && value.end - value.start <= LONGEST_CHECKED_LIST;
  const others = isChecked ? document.referencesIn(value).filter(({ start }) => start !== word.start) : [];
  const listed = new Set(others.map((reference) => document.links.resolve(reference)));
  return feature.name === 'eSuperTypes' ? listed.add(document.objectAround(owner)) : listed;
}

/** The type name that stands before the word, with the blanks between them. */
function qualifierBefore({ source, narrowSource }: XmlTree, { value, word }: ValueCursor): Span | undefined {
  const end = skipSpaceBack(source, word.start, value.start);
  const { start } = runAround(source, end, { start: value.start, end }, (code) => !isSpace(code));
  const isQualifier = source.slice(start, end).includes(':') && findHash(narrowSource, start, end) === NONE;
  return isQualifier ? { start, end: word.start } : undefined;
}

/** Whether a list names this document's objects with `#`. The half-typed word is no evidence. */
function writesHashes({ referenceList: references, uri }: LoadedDocument, typed: Span): boolean {
  for (let ordinal = 0; ordinal < references.count; ordinal++) {
    const [start, hash] = [references.start(ordinal), references.hash(ordinal)];
    if (references.form(ordinal) === 'word' && start !== typed.start && hash <= start) return hash !== NONE;
  }
  return isEcoreStyle(uri);
}

function proposeTargets(
  drafts: Drafts,
  cursor: ValueCursor,
  slot: Slot,
  documents: readonly LoadedDocument[],
  span: Span,
): Proposal[] {
  const { document } = drafts;
  const { element, attribute, word, offset } = cursor;
  const labels = new Labels();
  const speller = new ReferenceSpeller(document);
  const expected = expectedClass(document, slot);
  const hasDocumentPart = span.start > word.start;
  // Objects whose class we cannot judge are offered only from a document that was asked for by name.
  const takes = (eClass: EClass): boolean =>
    !expected || expected.isSuperTypeOf(eClass) || (hasDocumentPart && eClass.incomplete);
  const listed = listedTargets(document, cursor, slot);
  const opposed = slot.feature.name === 'eOpposite' ? document.objectAround(slot.owner) : undefined;
  const query = {
    typed: document.tree.decode(span.start, offset),
    takes,
    accepts: (target: EObject) => !listed.has(target) && (!opposed || canBeOpposites(opposed, target)),
  };
  const qualifier = slot.form === 'word' ? qualifierBefore(document.tree, cursor) : undefined;
  const hashes = writesHashes(document, word);

  const insertion = (target: EObject, home: LoadedDocument): Insertion =>
    drafts.insertion((editor) => {
      const usual = home.navigator.fragmentOf(target);
      // A list cannot hold an ID with a blank in it.
      const fragment = slot.form === 'word' && /\s/.test(usual) ? home.navigator.pathOf(target) : usual;
      const part = hasDocumentPart ? '' : speller.documentPart(home.uri);
      const isBare = slot.form === 'word' && part === '' && !hashes;
      const whole = isBare && !/[:#]/.test(fragment) ? fragment : `${part}#${fragment}`;
      const text = drafts.escape(attribute, hasDocumentPart || slot.form === 'idref' ? fragment : whole);
      const needsType = !slot.feature.inferred && needsProxyType(slot.feature, target.eClass);
      if (slot.form === 'href') drafts.setType(editor, element, target.eClass, needsType);
      if (slot.form !== 'word') return [text];

      const isElsewhere = hasDocumentPart ? span.start > word.start + 1 : part !== '';
      const type = isElsewhere && (needsType || qualifier) ? `${drafts.typeName(editor, element, target.eClass)} ` : '';
      if (!qualifier && !hasDocumentPart) return [type + text];
      editor.replace(qualifier ?? { start: word.start, end: word.start }, type);
      return [text];
    });

  const targets = likeliestFirst(findTargets(documents, query, labels), query.typed);
  const names = distinctNames(targets, labels);
  return targets.flatMap((target, index): Proposal[] => {
    const home = documentOf(target);
    if (!home) return [];
    const place = [ancestryOf(target, labels, 2), home === document ? '' : home.displayName].filter(Boolean).join(', ');
    const detail = place ? `${target.eClass.name} in ${place}` : target.eClass.name;
    return [
      {
        label: names[index],
        kind: 'object',
        note: target.eClass.name,
        detail,
        isMatched: true,
        subject: () => target,
        insertion: () => insertion(target, home),
      },
    ];
  });
}

/** Emacs keeps one of several proposals with the same label, so namesakes get their container, then a number. */
function distinctNames(targets: readonly EObject[], labels: Labels): string[] {
  const names = targets.map((target) => labels.orClassOf(target));
  const counts = new Map<string, number>();
  return targets.map(({ eContainer }, index) => {
    const name = names[index];
    const hasNamesake = names.indexOf(name) !== names.lastIndexOf(name);
    const placed = hasNamesake && eContainer ? `${name} (${labels.orClassOf(eContainer)})` : name;
    const count = (counts.get(placed) ?? 0) + 1;
    counts.set(placed, count);
    return count > 1 ? `${placed} ${count}` : placed;
  });
}
