import type { LostReference, NO_REFERENCE } from '../../dialects/dialect.js';
import { isOutdatedRoot } from '../../dialects/dialects.js';
import type { EStructuralFeature } from '../../model/metamodel.js';
import { NONE, type XmlTree } from '../../xml/xml-tree.js';
import { segmentsOf } from '../fragment/syntax.js';
import type { WrittenReference } from '../load/written-reference.js';
import type { LoadedDocument } from '../loaded-document.js';

/** What the document's dialect says of a reference that leads nowhere. */
export function dialectExcuse(
  document: LoadedDocument,
  reference: WrittenReference,
  lacks: LostReference['lacks'],
): string | typeof NO_REFERENCE | undefined {
  const { feature } = reference;
  return feature && document.dialect?.excuse?.(new Lost(document, reference, feature, lacks));
}

/** Works out only what the dialect asks for. One absent file may leave thousands of references lost, at each keystroke. */
class Lost implements LostReference {
  constructor(
    private readonly document: LoadedDocument,
    private readonly reference: WrittenReference,
    readonly feature: EStructuralFeature,
    readonly lacks: LostReference['lacks'],
  ) {}

  get tree(): XmlTree {
    return this.document.tree;
  }

  get isKnown(): boolean {
    return !this.feature.inferred || this.document.inferred.isKnownReference(this.feature);
  }

  get documentPart(): string {
    return this.document.writtenPartOf(this.reference);
  }

  get fragment(): string {
    return this.document.fragmentOf(this.reference) ?? '';
  }

  get lostStep(): string | undefined {
    const { document, fragment } = this;
    const segments = segmentsOf(fragment);
    const home = segments && document.links.targetDocumentOf(this.reference);
    return segments?.at(
      home ? document.recall(home, `steps ${fragment}`, () => home.navigator.walk(segments).length) : 0,
    );
  }

  get namespace(): string | undefined {
    return this.document.dialect?.refersByName ? namespaceOfPrefix(this.document, this.reference) : undefined;
  }

  get isOutdated(): boolean {
    const { roots } = this.document;
    return roots.length > 0 && isOutdatedRoot(roots[0]);
  }
}

/** A qualified name's prefix stands before the reference. */
function namespaceOfPrefix(document: LoadedDocument, reference: WrittenReference): string | undefined {
  const { tree } = document;
  const { element, attribute, start } = reference;
  const value = attribute === NONE ? tree.textSpan(element) : tree.valueSpan(attribute);
  const prefix = /([^\s[]+):$/.exec(tree.decode(value.start, start))?.[1];
  return prefix && document.shapeOf(element).scope.prefixes.get(prefix);
}
