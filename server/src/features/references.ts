import type { EObject } from '../model/e-object.js';
import { Role } from '../resource/load/shape.js';
import type { LoadedDocument } from '../resource/loaded-document.js';
import type { URI } from '../uri/uri.js';
import type { IndexedReference } from '../workspace/index/links.js';
import { indexedReference } from '../workspace/index/own-references.js';
import type { Pacer } from '../workspace/pacer.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Range } from '../xml/line-index.js';
import { placeOf } from './place.js';
import { declaredAt, occurrencesOf, type Declared } from './references-in-instances.js';
import { subjectAt, type Subject } from './subject.js';

/** Several times what any object of the largest real workspace that we know has. */
export const MOST_REFERENCES = 100_000;
/** Uses in instance documents are read from their texts, and a feature such as `name` has one in most objects. */
export const MOST_USES = 10_000;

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

/** The written references to an object of the first workspace. */
export function referencesTo([home, ...others]: Workspaces, target: EObject): IndexedReference[] {
  const own = home.index.referencesTo(target);
  const uri = target.document?.uri;
  const foreign = others.flatMap((workspace) => {
    const twin = uri && workspace.index.dependentsOf(uri).length > 0 ? workspace.document(uri) : undefined;
    const isThere = twin?.shapeOf(target.element)?.role === Role.Object;
    return twin && isThere ? workspace.index.referencesTo(twin.objectAt(target.element)) : [];
  });
  return foreign.length > 0 ? withoutRepeats([...own, ...foreign]) : own;
}

/** Those in the asking document are found by reading it if the index does not cover it, as with a bundle's. */
function writtenReferences(workspaces: Workspaces, document: LoadedDocument, subject: Subject): IndexedReference[] {
  const { target, location, kind } = subject;
  if (kind === 'document') {
    return withoutRepeats(workspaces.flatMap(({ index }) => index.referencesInto(location?.uri ?? document.uri)));
  }
  if (!target) return [];
  const indexed = referencesTo(workspaces, target);
  if (target.document === document || workspaces[0].index.has(document.uri)) return indexed;
  const here = document.references.flatMap((reference, ordinal) =>
    document.resolve(reference) === target ? indexedReference(document, ordinal) : [],
  );
  return withoutRepeats([...indexed, ...here]);
}

/** Reads the documents one by one until it has `most` items. Others may run in between, so hold no object across it. */
export async function collectFrom<T>(
  workspace: Workspace,
  uris: readonly URI[],
  read: (document: LoadedDocument) => T[],
  pacer: Pacer,
): Promise<Found<T>> {
  const items: T[] = [];
  for (const uri of uris) {
    for (const item of read(workspace.document(uri))) {
      if (items.length === MOST_USES) return { items, isCapped: true };
      items.push(item);
    }
    workspace.trim();
    await pacer.pace();
  }
  return { items, isCapped: false };
}

function usesOf(workspace: Workspace, declared: Declared, pacer: Pacer): Promise<Found<Occurrence>> {
  const read = (document: LoadedDocument): Occurrence[] =>
    occurrencesOf(document, declared).map((span) => ({ uri: document.uri, range: document.tree.lines.rangeOf(span) }));
  return collectFrom(workspace, workspace.index.likelyUsersOf('named', declared.identity), read, pacer);
}

/** The references to what the cursor names, and for a class, feature or enum literal also its uses in instances. */
export async function findReferences(
  workspaces: Workspaces,
  document: LoadedDocument,
  offset: number,
  includeDeclaration: boolean,
  pacer: Pacer,
): Promise<Found<Occurrence> | undefined> {
  const subject = referredSubjectAt(document, offset);
  if (!subject) return undefined;
  const place = includeDeclaration ? placeOf(subject.target) : undefined;
  const declaration = place ? [{ uri: place.uri, range: place.selectionRange }] : [];
  const written = writtenReferences(workspaces, document, subject);
  const declared = declaredAt(document, subject);
  const uses = declared && (await usesOf(workspaces[0], declared, pacer));
  return {
    items: [...declaration, ...written.slice(0, MOST_REFERENCES), ...(uses?.items ?? [])],
    isCapped: written.length > MOST_REFERENCES || (uses?.isCapped ?? false),
  };
}
