import { DIALECTS } from '../dialects/dialects.js';
import type { EObject } from '../model/e-object.js';
import { documentOf } from '../resource/document-objects.js';
import { Role } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import { URI } from '../uri/uri.js';
import type { IndexedReference } from '../workspace/index/links.js';
import { indexedReference } from '../workspace/index/own-references.js';
import type { Use } from '../workspace/index/use-table.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Range } from '../xml/line-index.js';
import type { Span } from '../xml/xml-tree.js';
import { asNamedObject, documentsNaming, filesNamedIn, placesNaming } from './names-in-strings.js';
import { placeOf } from './place.js';
import { identityOfSubject } from './usages-in-instances.js';
import { subjectAt, type Subject } from './subject.js';

export const MOST_REFERENCES = 100_000;
/** Of a class, feature or literal in instance documents. A feature such as `name` has one in most objects. */
export const MOST_USES = 5000;
/** Of the files that hold only the diagrams of other files. */
const DIAGRAM_EXTENSIONS = new Set(DIALECTS.flatMap(({ diagramExtensions = [] }) => diagramExtensions));

export interface Occurrence {
  readonly uri: URI;
  readonly range: Range;
}

export interface Found<T> {
  readonly items: T[];
  /** Whether there are more. */
  readonly isCapped: boolean;
}

/** The document's own workspace comes first. */
export type Workspaces = readonly Workspace[];

/** What the cursor names. On an object's own tag that is the object, though the tag's name also names a feature. */
export function referredSubjectAt(document: LoadedDocument, offset: number): Subject | undefined {
  const subject = subjectAt(document, offset);
  if (subject?.reference) return subject;
  const { tree } = document;
  const element = tree.elementAt(offset);
  const name = tree.nameSpan(element);
  const isOnName = tree.start[element] <= offset && offset <= name.end;
  const isOnTag = isOnName || (!subject && offset < tree.startTagEnd[element]);
  if (!isOnTag || name.end === 0 || document.shapeOf(element).role !== Role.Object) return subject;
  return { kind: 'declaration', span: name, target: document.objectAt(element) };
}

/** Folders may be nested, and then two indexes hold one document. */
function withoutRepeats(references: readonly IndexedReference[]): IndexedReference[] {
  return [...new Map(references.map((each) => [`${each.ordinal} ${each.uri.toString()}`, each])).values()];
}

function diagramsLast(references: readonly IndexedReference[]): IndexedReference[] {
  const isDrawn = ({ uri }: IndexedReference): boolean => DIAGRAM_EXTENSIONS.has(uri.fileExtension ?? '');
  return [...references.filter((each) => !isDrawn(each)), ...references.filter(isDrawn)];
}

/** The written references to an object of the first workspace. */
export function referencesTo([home, ...others]: Workspaces, target: EObject): IndexedReference[] {
  const own = home.index.referencesTo(target);
  const uri = documentOf(target)?.uri;
  const foreign = others.flatMap((workspace) => {
    const twin = uri && workspace.index.dependentsOf(uri).length > 0 ? workspace.document(uri) : undefined;
    const isThere = twin?.shapeOf(target.element)?.role === Role.Object;
    return twin && isThere ? workspace.index.referencesTo(twin.objectAt(target.element)) : [];
  });
  return diagramsLast(foreign.length > 0 ? withoutRepeats([...own, ...foreign]) : own);
}

/** Those in the asking document are found by reading it if the index does not cover it, as with a bundle's. */
function writtenReferences(workspaces: Workspaces, document: LoadedDocument, subject: Subject): IndexedReference[] {
  const { target, location, kind } = subject;
  if (kind === 'document') {
    return withoutRepeats(workspaces.flatMap(({ index }) => index.referencesInto(location?.uri ?? document.uri)));
  }
  if (!target) return [];
  const indexed = referencesTo(workspaces, target);
  if (documentOf(target) === document || workspaces[0].index.has(document.uri)) return indexed;
  const here = document.references.flatMap((reference, ordinal) =>
    document.links.resolve(reference) === target ? indexedReference(document, ordinal) : [],
  );
  return withoutRepeats([...indexed, ...here]);
}

export function findUses({ index }: Workspace, use: Use, identity: string): Found<Occurrence> {
  const items: Occurrence[] = [];
  for (const { uri, uses } of index.recordsUsing(use, identity)) {
    for (const range of uses().rangesOf(use, identity)) {
      if (items.length === MOST_USES) return { items, isCapped: true };
      items.push({ uri, range });
    }
  }
  return { items, isCapped: false };
}

/** Where a tool's strings name the subject. It visits other documents, after which the subject is out of date. */
function usesInStrings(workspace: Workspace, { kind, target, location, reference }: Subject): Occurrence[] {
  const inEach = (uris: URI[], find: (document: LoadedDocument) => Span[]): Occurrence[] =>
    uris.flatMap((uri) =>
      workspace.visit(uri, (document) =>
        find(document).map((span) => ({ uri, range: document.tree.lines.rangeOf(span) })),
      ),
    );
  if (kind === 'document' && location && !reference) {
    const holders = documentsNaming(workspace, 'file', URI.decode(location.uri.lastSegment ?? ''));
    return inEach(holders, (each) =>
      filesNamedIn(each).flatMap(({ name, uri }) => (uri.equals(location.uri) ? name : [])),
    );
  }
  const wanted = target && asNamedObject(target);
  if (!wanted) return [];
  const holders = documentsNaming(workspace, wanted.kind, wanted.name);
  return inEach(holders, (each) => placesNaming(each, wanted).map(({ span }) => span));
}

/** The references to what the cursor names, and for a class, feature or enum literal also its uses in instances. */
export function findReferences(
  workspaces: Workspaces,
  document: LoadedDocument,
  offset: number,
  includeDeclaration: boolean,
): Found<Occurrence> | undefined {
  const subject = referredSubjectAt(document, offset);
  if (!subject) return undefined;
  const place = includeDeclaration ? placeOf(subject.target) : undefined;
  const declaration = place ? [{ uri: place.uri, range: place.selectionRange }] : [];
  const written = writtenReferences(workspaces, document, subject);
  const identity = identityOfSubject(document, subject);
  const uses = identity === undefined ? undefined : findUses(workspaces[0], 'named', identity);
  return {
    items: [
      ...declaration,
      ...written.slice(0, MOST_REFERENCES),
      ...(uses?.items ?? []),
      ...usesInStrings(workspaces[0], subject),
    ],
    isCapped: written.length > MOST_REFERENCES || (uses?.isCapped ?? false),
  };
}
