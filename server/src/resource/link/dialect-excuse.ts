import type { LostReference, NO_REFERENCE } from '../../dialects/dialect.js';
import { isOutdatedRoot } from '../../dialects/dialects.js';
import { NONE } from '../../xml/xml-tree.js';
import { segmentsOf } from '../fragment/syntax.js';
import type { WrittenReference } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';

/** What the document's dialect says of a reference that leads nowhere. */
export function dialectExcuse(
  document: LoadedDocument,
  reference: WrittenReference,
  lacks: LostReference['lacks'],
): string | typeof NO_REFERENCE | undefined {
  const { dialect, tree } = document;
  const { feature } = reference;
  if (!dialect?.excuse || !feature) return undefined;
  const fragment = document.fragmentOf(reference) ?? '';
  return dialect.excuse({
    lacks,
    tree,
    feature,
    isKnown: !feature.inferred || document.inferred.isKnownReference(feature),
    documentPart: document.writtenPartOf(reference),
    fragment,
    get lostStep() {
      const segments = segmentsOf(fragment);
      const home = segments && document.links.targetDocumentOf(reference);
      return segments?.at(
        home ? document.recall(home, `steps ${fragment}`, () => home.navigator.walk(segments).length) : 0,
      );
    },
    namespace: dialect.refersByName ? namespaceOfPrefix(document, reference) : undefined,
    isOutdated: document.roots.length > 0 && isOutdatedRoot(document.roots[0]),
  });
}

/** A qualified name's prefix stands before the reference. */
function namespaceOfPrefix(document: LoadedDocument, reference: WrittenReference): string | undefined {
  const { tree } = document;
  const { element, attribute, start } = reference;
  const value = attribute === NONE ? tree.textSpan(element) : tree.valueSpan(attribute);
  const prefix = /([^\s[]+):$/.exec(tree.decode(value.start, start))?.[1];
  return prefix && document.shapeOf(element).scope.prefixes.get(prefix);
}
