// IDs that have gone to another file, and IDs that are used twice.
import { quote } from '../../base/wording.js';
import { GENERATED_ID } from '../../model/identifiers.js';
import { withoutLabel } from '../../resource/fragment/syntax.js';
import { isBareFragment, type WrittenReference } from '../../resource/load/written-reference.js';
import type { LoadedDocument } from '../../resource/loaded-document.js';
import type { DocumentEditor } from '../../resource/write/document-editor.js';
import { freshId } from '../../resource/write/fresh-id.js';
import { groupBy } from '../../base/groups.js';
import { NONE } from '../../xml/xml-tree.js';
import { MOST_CHOICES, type Fix, type FixContext, type FixFinder } from './fix.js';
import { areCopies, scopeOf, shareProject, spellerOf, suits } from './reference-helpers.js';
import { surest, vetted } from './certainty.js';

/** The ID that a reference names, if it could name it in another document. */
function idOf(document: LoadedDocument, reference: WrittenReference): string | undefined {
  const fragment = reference.form === 'idref' ? undefined : document.fragmentOf(reference);
  return fragment && !fragment.startsWith('/') ? withoutLabel(fragment) : undefined;
}

/** The references whose ID is not in the document that they name, by that document's URI. */
function lostIdsByHome(document: LoadedDocument): Map<string, WrittenReference[]> {
  return groupBy(document.references, (reference) =>
    idOf(document, reference) === undefined || document.links.resolve(reference)
      ? undefined
      : document.links.targetDocumentOf(reference)?.uri.toString(),
  );
}

/** The same references, each as its URI. */
function lostIdsOf(document: LoadedDocument, context: FixContext): Set<string> {
  const groups = [...context.cached(lostIdsByHome, document)];
  return new Set(groups.flatMap(([home, lost]) => lost.map((reference) => `${home}#${idOf(document, reference)}`)));
}

function movedTo(
  context: FixContext,
  document: LoadedDocument,
  home: LoadedDocument,
  holder: LoadedDocument,
): readonly WrittenReference[] {
  const lost = context.cached(lostIdsByHome, document).get(home.uri.toString()) ?? [];
  const held = lost.filter((reference) => suits(reference, holder.navigator.resolve(idOf(document, reference) ?? '')));
  return surest(context, document, held);
}

function pointAt(
  context: FixContext,
  editor: DocumentEditor,
  references: readonly WrittenReference[],
  holder: LoadedDocument,
): void {
  const { document } = editor;
  const speller = context.cached(spellerOf, document);
  for (const reference of references) {
    const target = holder.navigator.resolve(idOf(document, reference) ?? '');
    // A word that leaves its document may need a type before it.
    if (target && reference.form === 'word' && !reference.qualifier)
      editor.setReference(reference, speller.word(target, reference.feature, editor.namespaces));
    else editor.setDocumentPart(reference, speller.documentPart(holder.uri));
  }
}

function stemOf({ uri }: LoadedDocument): string | undefined {
  return uri.lastSegment?.split('.')[0];
}

/** Whether the holder is a whole model that the references take for `home`, as when a tool has made `home` anew. */
function isEarlierVersion(
  context: FixContext,
  document: LoadedDocument,
  home: LoadedDocument,
  holder: LoadedDocument,
): boolean {
  const [root] = holder.roots;
  if (root.eClass.name !== home.roots[0].eClass.name) return false;
  const isPartOfHome = home.links.documentParts.some((part) => home.links.locate(part).uri.equals(holder.uri));
  const rootId = holder.navigator.view.idOf(root);
  return !isPartOfHome && context.cached(lostIdsOf, document).has(`${home.uri.toString()}#${rootId}`);
}

/** Whether the object has moved there, rather than being in a copy of the model or sharing a short ID by chance. */
function hasMoved(
  document: LoadedDocument,
  reference: WrittenReference,
  home: LoadedDocument,
  holder: LoadedDocument,
): boolean {
  const { feature } = reference;
  if (isBareFragment(reference) && (feature?.inferred || !feature?.resolveProxies)) return false;
  // A backup, or the same model before a migration, holds all that an emptied document has lost.
  if (home.roots.length === 0 || stemOf(home) === stemOf(holder)) return false;
  if (areCopies(home, holder) || (holder !== document && areCopies(document, holder))) return false;
  const isGenerated = GENERATED_ID.test(idOf(document, reference) ?? '');
  // A short ID that is lost within its own document was more likely deleted.
  return isGenerated || (home !== document && shareProject(document, home.uri, holder.uri));
}

export const lostIdFixes: FixFinder = (context, document, { span }) => {
  const { workspace } = context;
  const reference = document.referenceAt(span.start);
  const id = reference && idOf(document, reference);
  const home = reference && document.links.targetDocumentOf(reference);
  if (!reference || id === undefined || !home) return [];
  const holders = workspace.index.holdersOfId(id).map((uri) => workspace.document(uri));
  const suitable = holders.filter((holder) => suits(reference, holder.navigator.resolve(id)));
  return suitable.slice(0, MOST_CHOICES).flatMap((holder): Fix[] => {
    const references = context.wantsOnlySafe ? [reference] : movedTo(context, document, home, holder);
    const title = `Point to ${holder.displayName}, which holds ${quote(id)}`;
    const pointing: Fix = {
      title: title + scopeOf(references.length),
      isSafe:
        holders.length === 1 &&
        hasMoved(document, reference, home, holder) &&
        !isEarlierVersion(context, document, home, holder),
      edit: (editor) => pointAt(context, editor, references, holder),
    };
    const here = vetted(context, document, pointing, [[reference, holder.navigator.resolve(id)]]);
    if (context.wantsOnlySafe) return [here];
    const referrers = new Set([
      document,
      home,
      ...workspace.index.dependentsOf(home.uri).map((uri) => workspace.document(uri)),
    ]);
    const affected = [...referrers].filter(
      (each) => workspace.isIndexed(each.uri) && movedTo(context, each, home, holder).length > 0,
    );
    const everywhere: Fix = {
      title: `${title}, in all ${affected.length} documents`,
      edit: (_editor, plan) =>
        affected.forEach((each) => pointAt(context, plan.editorOf(each), movedTo(context, each, home, holder), holder)),
    };
    return affected.length > 1 ? [here, everywhere] : [here];
  });
};

/** Never safe: only the user knows which object the ID was meant for, or whether one of them should go. */
export const duplicateIdFixes: FixFinder = (_context, document, { span }) => {
  const { tree } = document;
  const element = tree.elementAt(span.start);
  const attribute = tree.attributeAt(element, span.start);
  const id = attribute === NONE ? tree.textOf(element) : tree.value(attribute);
  return [
    {
      title: `Give this object a new ID in place of ${quote(id)}`,
      edit: (editor) => editor.replaceIn(attribute, span, freshId(document, id)),
    },
  ];
};
