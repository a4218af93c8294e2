// What keeps a fix for a reference from being safe, however well its target fits.
import type { EObject } from '../../model/e-object.js';
import { documentOf } from '../../resource/document-objects.js';
import type { WrittenReference } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { URI } from '../../uri/uri.js';
import type { Fix, FixContext } from './fix.js';

/** A reference, and the object or whole file that a fix would make it lead to. */
export type Retargeting = readonly [reference: WrittenReference, target: EObject | URI | undefined];

function listsHrefsInAttributes({ references, links }: LoadedDocument): boolean {
  return references.some(
    (each) => each.form === 'word' && (each.qualifier || (each.hash === each.start && links.resolve(each))),
  );
}

/** Without a metamodel, a string that holds a URI or an XPath looks just like a reference. */
export function mayBeText(context: FixContext, document: LoadedDocument, reference: WrittenReference): boolean {
  const { form, feature, qualifier } = reference;
  if (form !== 'word' || qualifier || !feature?.inferred || document.inferred.isKnownReference(feature)) return false;
  return !context.cached(listsHrefsInAttributes, document);
}

/** The references that one fix takes: those that cannot be text, and only if there are none, the others. */
export function surest(
  context: FixContext,
  document: LoadedDocument,
  references: readonly WrittenReference[],
): readonly WrittenReference[] {
  const sure = references.filter((each) => !mayBeText(context, document, each));
  return sure.length > 0 ? sure : references;
}

/** The features by which a generator model's element wraps one of Ecore. No sibling may wrap the same. */
const WRAPS = /^ecore[A-Z]/;

function keyOf(document: LoadedDocument, [reference, target]: Retargeting): string {
  const { owner, feature } = reference;
  const holder = WRAPS.test(feature?.name ?? '') ? `in ${document.tree.parent[owner]}` : owner;
  const name = target && 'eClass' in target ? `${documentOf(target)?.uri.toString()}#${target.element}` : target;
  return `${holder} ${feature?.name} ${name?.toString()}`;
}

/** Where a reference leads today. */
function targetOf(document: LoadedDocument, reference: WrittenReference): Retargeting[1] {
  if (document.fragmentOf(reference) !== undefined) return document.links.resolve(reference);
  return document.links.locate(document.documentPartOf(reference)).uri;
}

function presentTargets(document: LoadedDocument): Set<string> {
  return new Set(document.references.map((reference) => keyOf(document, [reference, targetOf(document, reference)])));
}

/** Withdraws a fix's safety if it would change what may be text, or name a target that its list already has. */
export function vetted(context: FixContext, document: LoadedDocument, fix: Fix, changes: readonly Retargeting[]): Fix {
  if (!fix.isSafe) return fix;
  const claims = changes.map((change) => ({ key: keyOf(document, change), offset: change[0].start }));
  const present = context.cached(presentTargets, document);
  const isSafe =
    !claims.some(({ key }) => present.has(key)) && !changes.some(([each]) => mayBeText(context, document, each));
  return { ...fix, isSafe, claims };
}
